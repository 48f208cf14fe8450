<template>
  <main class="learn">
    <section class="story">
      <ol class="steps" aria-label="Steps">
        <li v-for="(title, place) in state.titles" :key="place">
          <button :aria-current="place + 1 === state.number ? 'step' : null" :title="title"
                  :aria-label="`Step ${place + 1}: ${title}`" @click="open(place + 1)">{{ place + 1 }}</button>
        </li>
      </ol>
      <h1 ref="title" tabindex="-1">{{ step.title }}</h1>
      <p>{{ step.story }}</p>
      <h2>Predict: {{ step.question }}</h2>
      <div class="choices" role="group" aria-label="Your prediction">
        <button v-for="(choice, place) in step.choices" :key="choice" :aria-pressed="guess === place"
                :class="{ right: isRevealed && place === step.answer }" @click="predict(place)">
          {{ isRevealed && place === step.answer ? "✓ " : "" }}{{ choice }}</button>
      </div>
    </section>

    <section class="experiment" :key="state.number" aria-label="Experiment">
      <template v-if="state.tiles.length">
        <div class="desk">
          <div>
            <h2>Generation {{ state.tiles[0].frame.generation }}</h2>
            <play-controls ref="play" :send="send" plain @finished="isRevealed = true"></play-controls>
          </div>
          <big-slider :name="step.slider" :settings="state.settings" :send="send"></big-slider>
        </div>
        <div :class="['tiles', { single: state.tiles.length === 1 }]">
          <run-tile v-for="tile in state.tiles" :key="tile.title" :tile="tile" :spec="state.words.charts.small"></run-tile>
        </div>
        <colour-key :strategies="state.words.strategies.slice(0, state.number === 1 ? 2 : 3)" dashes></colour-key>
      </template>
      <template v-else>
        <h2>The record, oldest first. Click an action to change it.</h2>
        <div class="record">
          <button v-for="(each, place) in state.judgements[0].actions" :key="place"
                  @click="isRevealed = true; send('flip', { place })">
            {{ state.words.actions[each.action] }} <code>{{ each.action }}</code></button>
        </div>
        <div v-for="(judged, row) in state.judgements" :key="judged.rule" class="verdicts">
          <p><b>{{ judged.rule }}</b> <small>{{ state.words.rules[row].help }}</small></p>
          <score-bar v-if="isRevealed" :judged="judged"></score-bar>
          <div class="record">
            <b v-for="(each, place) in judged.actions" :key="place" :class="isRevealed && (each.good ? 'good' : 'bad')">
              {{ !isRevealed ? "?" : each.good ? "✓ good" : "✗ bad" }}</b>
          </div>
        </div>
        <big-slider name="intolerance" :settings="state.settings" :send="send"></big-slider>
      </template>
    </section>

    <section class="moral" aria-live="polite">
      <template v-if="isRevealed">
        <p><b v-if="guess !== null">{{ guess === step.answer ? "You were right." : "Not this time." }}</b>
          {{ step.explanation }}</p>
        <p class="try"><b>Try this.</b> {{ step.try_this }}</p>
      </template>
      <p v-else-if="guess === null" class="hint">Choose an answer to start the experiment.</p>
      <div class="row">
        <button v-if="!isRevealed && guess !== null" @click="isRevealed = true">Explain now</button>
        <button v-if="state.number < state.titles.length" :class="{ primary: isRevealed }" @click="open(state.number + 1)">Next</button>
        <a v-else class="button primary" href="/compare?benefit=5&intolerance=0.2&seed=1">Compare all four rules</a>
      </div>
    </section>
  </main>
</template>

<script>
module.exports = {
  props: ["state", "send"],
  data() { return { guess: null, isRevealed: false }; },
  computed: { step() { return this.state.step; } },
  methods: {
    async open(step) {
      this.$refs.play?.pause();
      await this.send("open", { step });
      Object.assign(this, { guess: null, isRevealed: false });
      this.$refs.title.focus();
    },
    predict(place) {
      if (this.isRevealed) return;
      this.guess = place;
      if (this.state.tiles.length) this.$refs.play.play();
      else this.isRevealed = true;
    },
  },
};
</script>
