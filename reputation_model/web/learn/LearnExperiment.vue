<template>
  <div :class="['trial', { two: step.worlds.length > 1, ended: step.clues }]">
    <p class="learn-story">{{ step.story }}</p>

    <div class="trial-question" role="group" aria-labelledby="question">
      <h2 id="question">{{ step.question }}</h2>
      <div class="trial-choices">
        <button v-for="(choice, place) in step.choices" :key="choice" :aria-pressed="step.guess === place"
                :aria-disabled="Boolean(step.clues)" :class="{ right: step.result?.answer === place }" @click="predict(place)">
          <little-player v-if="step.faces[place]" :kind="step.faces[place]" :colour="colours[step.faces[place]]"></little-player>
          <span>{{ choice }}</span><b v-if="step.result?.answer === place" role="img" aria-label="what happened">✓</b>
        </button>
      </div>
    </div>

    <section ref="screen" class="trial-screen" aria-label="Experiment">
      <h2 class="trial-clock">Generation {{ step.at }}</h2>
      <div class="trial-worlds">
        <learn-world v-for="(world, place) in step.worlds" :key="place" :world="world" :at="step.at" :end="step.end"
                     :quoted="quoted.filter((cell) => cell[0] === place)"></learn-world>
      </div>
      <small class="trial-terms">{{ step.setting }}<br><b>Cooperation</b>: turns that end in a gift.
        <template v-if="step.hasJudges"><b>Trusted</b>: score above H0.</template></small>
      <time-line ref="timeline" :at="step.at" :end="step.end" :seconds="step.at < 8 ? 0.7 : 0.2" unit="Generation" :go="go"></time-line>
    </section>

    <div ref="why" class="trial-why" tabindex="-1" aria-live="polite">
      <template v-if="step.result">
        <p><learn-verdict :is-right="step.result.isRight"></learn-verdict> {{ step.result.evidence }}</p>
        <p v-if="step.result.moral" class="trial-moral">{{ step.result.moral }}</p>
      </template>
      <p v-else-if="step.clues"><button @click="seek(step.end)">Back to the result</button></p>
      <p v-else class="trial-hint">{{ step.guess === null ? "Pick an answer, and watch." : "Let’s see…" }}</p>
      <p v-for="clue in step.clues" :key="clue.text" class="trial-clue">
        <button title="Rewind to there" @click="seek(clue.generation)">Generation {{ clue.generation }}</button> {{ clue.text }}
      </p>
    </div>

    <div v-if="step.hasSlider" ref="more" class="trial-more">
      <learn-slider ref="slider" :slider="step.slider" :send="send" @moved="$refs.timeline.pause()"></learn-slider>
      <button v-if="step.suggested !== null" @click="suggest">Try {{ step.slider.texts[step.suggested] }}</button>
    </div>
  </div>
</template>

<script>
module.exports = {
  props: ["step", "state", "send"],
  emits: ["open", "next"],
  computed: {
    colours() { return Object.fromEntries(this.state.words.strategies.map((each) => [each.name, each.colour])); },
    quoted() { return (this.step.clues ?? []).flatMap((clue) => (clue.generation === this.step.at ? clue.cells : [])); },
  },
  watch: {
    // On a phone the page is longer than the screen, so what has just appeared is brought into sight.
    async "step.result"(result, before) {
      await this.$nextTick();
      if (result && !before && !this.$refs.slider?.$el.contains(document.activeElement)) ["more", "why"].forEach(this.reveal);
    },
  },
  methods: {
    reveal(part) { this.$refs[part]?.scrollIntoView({ block: "nearest" }); },
    go(moment) { return this.send("seek", { moment, topic: this.topic }, "seek"); },
    async seek(generation) {
      await this.$refs.timeline.seek(generation);
      if (generation < this.step.end) this.reveal("screen");
      else this.$refs.why?.focus();
    },
    async predict(choice) {
      if (this.step.clues) return;
      await this.send("choose", { choice });
      this.reveal("screen");
      if (!this.step.clues) this.$refs.timeline?.play();
    },
    async suggest() {
      await this.$refs.slider.move(this.step.suggested);
      this.$el.querySelector(".trial-choices button").focus();
    },
  },
  created() { this.topic = this.state.topic; },
};
</script>
