<template>
  <div :class="['experiment', { two: content.worlds.length > 1, ended: hasEnded }]">
    <p class="learn-story">{{ content.story }}</p>

    <div class="experiment-question" role="group" aria-labelledby="question">
      <h2 id="question">{{ content.question }}</h2>
      <div class="experiment-choices">
        <button v-for="(choice, n) in content.choices" :key="choice" :aria-pressed="guess === n"
                :aria-disabled="hasEnded" :class="{ right: result?.answer === n }" @click="predict(n)">
          <little-player v-if="content.faces[n]" :kind="content.faces[n].name" :colour="content.faces[n].colour"></little-player>
          <span>{{ choice }}</span><b v-if="result?.answer === n" role="img" aria-label="what happened">✓</b>
        </button>
      </div>
    </div>

    <section ref="screen" class="experiment-screen" aria-label="Experiment">
      <h2 class="learn-clock">Generation {{ at }}</h2>
      <div class="experiment-worlds">
        <learn-world v-for="(world, n) in content.worlds" :key="n" :world="world" :at="at" :known="hasEnded ? end : at"
                     :quoted="quoted.filter((cell) => cell[0] === n)"></learn-world>
      </div>
      <small class="experiment-terms">{{ content.setting }}<br><b>Cooperation</b>: turns that end in a gift.
        <template v-if="content.worlds[0].frames[0].table.trusted"><b>Trusted</b>: score above H0.</template></small>
      <time-line ref="timeline" :at="at" :end="end" :seconds="at < 8 ? 0.7 : 0.2" unit="Generation" @go="go"></time-line>
    </section>

    <div ref="why" class="experiment-why" tabindex="-1" aria-live="polite">
      <template v-if="result">
        <p><learn-verdict :is-right="guess < 0 ? null : guess === result.answer"></learn-verdict> {{ result.evidence }}
          <b v-if="result.later" class="experiment-later">{{ result.later }}</b></p>
        <p v-if="result.reason" class="experiment-reason">{{ result.reason }}</p>
      </template>
      <p v-else-if="hasEnded"><button @click="seek(end)">Back to the result</button></p>
      <p v-else class="experiment-hint">{{ guess < 0 ? "Pick an answer, and watch." : "Let’s see…" }}</p>
      <p v-for="clue in clues" :key="clue.text" class="experiment-clue">
        <button title="Rewind to there" @click="seek(clue.generation)">Generation {{ clue.generation }}</button> {{ clue.text }}
      </p>
    </div>

    <div v-if="answers.ended.includes(1)" ref="more" class="experiment-more">
      <learn-slider ref="slider" :slider="content.slider" @move="slide"></learn-slider>
      <button v-if="place !== content.suggested && !answers.ended[content.suggested]" @click="suggest">
        Try {{ content.slider.texts[content.suggested] }}</button>
    </div>
  </div>
</template>

<script>
const withEntry = (list, place, value) => list.map((each, n) => (n === place ? value : each));

module.exports = {
  props: ["content", "answers", "remember"],
  computed: {
    place() { return this.answers.place; },
    at() { return this.answers.at; },
    end() { return this.content.worlds[0].frames.length - 1; },
    guess() { return this.answers.guesses[this.place]; },
    hasEnded() { return this.answers.ended[this.place] === 1; },
    result() { return this.hasEnded && this.at === this.end ? this.content.result : null; },
    clues() { return this.hasEnded ? this.content.clues : []; },
    quoted() { return this.clues.flatMap((clue) => (clue.generation === this.at ? clue.cells : [])); },
  },
  watch: {
    // On a phone the page is longer than the screen, so what has just appeared is brought into sight.
    async result(result, before) {
      await this.$nextTick();
      if (result && !before && !this.$refs.slider?.$el.contains(document.activeElement)) ["more", "why"].forEach(this.reveal);
    },
  },
  methods: {
    reveal(part) { this.$refs[part]?.scrollIntoView({ block: "nearest" }); },
    note(guess, hasEnded) {
      const { question, label, choices, result } = this.content;
      const note = { place: this.place, question: `${question} (${label})`, answer: choices[guess], outcome: "" };
      return hasEnded ? { ...note, outcome: `${result.evidence} ${result.later}`, isRight: guess === result.answer } : note;
    },
    go(at) {
      if (at < this.end) return this.remember({ at });
      this.remember({ at, ended: withEntry(this.answers.ended, this.place, 1) }, this.guess >= 0 && this.note(this.guess, true));
    },
    async seek(generation) {
      this.$refs.timeline.seek(generation);
      await this.$nextTick();
      if (generation < this.end) this.reveal("screen");
      else this.$refs.why.focus();
    },
    predict(guess) {
      if (this.hasEnded) return;
      this.remember({ guesses: withEntry(this.answers.guesses, this.place, guess) }, this.note(guess, false));
      this.reveal("screen");
      this.$nextTick(() => this.$refs.timeline?.play());
    },
    slide(place) {
      this.$refs.timeline.pause();
      this.remember({ place, at: this.answers.ended[place] ? this.end : 0 });
    },
    suggest() {
      this.slide(this.content.suggested);
      this.$el.querySelector(".experiment-choices button").focus();
    },
    // The first click of a clicker plays the run, and the second skips to its result.
    forward() {
      const { timeline } = this.$refs;
      if (this.hasEnded) return false;
      if (timeline.isPlaying) timeline.seek(this.end);
      else timeline.play();
      return true;
    },
  },
};
</script>
