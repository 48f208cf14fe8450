<template>
  <div class="bench">
    <p ref="result" class="learn-story" tabindex="-1" aria-live="polite">
      <template v-if="step.result">
        <learn-verdict :is-right="step.isRight"></learn-verdict> <b>{{ step.result }}</b> Tap an action to change it.
      </template>
      <template v-else>Each gives only if this record scores above H0. <b>Pick one that will refuse.</b></template>
    </p>
    <div class="bench-row bench-record">
      <learn-slider :slider="step.slider" :send="send"></learn-slider>
      <div class="bench-five" role="group" aria-label="The record, oldest first. Press an action to change it.">
        <button v-for="(action, place) in step.cases" :key="place" @click="send('flip', { place })">
          <learn-case :action="action"></learn-case>{{ action.words }}</button>
      </div>
      <button v-if="!step.result" class="bench-none" @click="guess(step.judges.length)">None will refuse</button>
    </div>
    <div v-for="(judge, place) in step.judges" :key="judge.title" :class="['bench-row', { picked: step.guess === place }]">
      <component :is="step.result ? 'div' : 'button'" class="bench-judge" @click="step.result || guess(place)">
        <little-player kind="disc" :colour="blue" :gaze="1" :mood="!judge.scored ? '' : judge.gave ? 'glad' : 'stern'"></little-player>
        <span><b>{{ judge.title }}</b> <small>{{ judge.help }}</small></span>
      </component>
      <ol class="bench-five">
        <li v-for="(_, n) in step.cases" :key="n" :class="judge.scored && (judge.scored.marks[n].good ? 'good' : 'bad')">
          <template v-if="judge.scored">{{ judge.scored.marks[n].good ? "✓" : "✗" }} <span>{{ judge.scored.terms[n] }}</span></template>
          <template v-else>?</template>
        </li>
      </ol>
      <p v-if="judge.scored" class="bench-verdict">
        <span>= {{ judge.scored.score }}, {{ judge.scored.trusted ? "above" : "not above" }} {{ judge.scored.threshold }}</span>
        <b :class="judge.gave ? 'good' : 'bad'"><gold-coin :refused="!judge.gave"></gold-coin> {{ judge.gave ? "Gives" : "Refuses" }}</b>
      </p>
    </div>
  </div>
</template>

<script>
module.exports = {
  props: ["step", "state", "send"],
  emits: ["open", "next"],
  computed: { blue() { return this.state.words.strategies.find((each) => each.name === "disc").colour; } },
  methods: {
    async guess(choice) {
      await this.send("choose", { choice });
      this.$refs.result?.focus();
    },
  },
};
</script>
