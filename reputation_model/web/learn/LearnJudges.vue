<template>
  <div class="four-judges">
    <p ref="result" class="learn-story" tabindex="-1" aria-live="polite">
      <template v-if="answers.isShown">
        <learn-verdict :is-right="isRight(answers.guess)"></learn-verdict> <b>{{ outcome.result }}</b> Tap an action to change it.
      </template>
      <template v-else>Each gives only if this record scores above H0. <b>Pick one that will refuse.</b></template>
    </p>
    <div class="judges-row judges-record">
      <!-- A guess is about one record and one H0, so a change of either takes it away. -->
      <learn-slider :slider="content.slider" @move="remember({ place: $event, guess: -1 })"></learn-slider>
      <div class="judges-five" role="group" aria-label="The record, oldest first. Press an action to change it.">
        <button v-for="(action, place) in actions" :key="place" @click="change(place)">
          <learn-case :action="action"></learn-case>{{ action.words }}</button>
      </div>
      <button v-if="!answers.isShown" @click="guess(judges.length)">{{ content.choices[judges.length] }}</button>
    </div>
    <div v-for="({ title, help, sum, gave }, n) in judges" :key="title" :class="['judges-row', { picked: answers.guess === n }]">
      <component :is="sum ? 'div' : 'button'" class="judges-name" @click="sum || guess(n)">
        <little-player :kind="content.face.name" :colour="content.face.colour" :gaze="1" :mood="!sum ? '' : gave ? 'glad' : 'stern'"></little-player>
        <span><b>{{ title }}</b> <small>{{ help }}</small></span>
      </component>
      <ol class="judges-five">
        <li v-for="(_, place) in actions" :key="place" :class="sum && (sum.marks[place].good ? 'good' : 'bad')">
          <template v-if="sum">{{ sum.marks[place].good ? "✓" : "✗" }} <span>{{ sum.terms[place] }}</span></template>
          <template v-else>?</template>
        </li>
      </ol>
      <p v-if="sum" class="judges-verdict">
        <span>= {{ sum.score }}, {{ sum.trusted ? "above" : "not above" }} {{ sum.threshold }}</span>
        <b :class="gave ? 'good' : 'bad'"><gold-coin :refused="!gave"></gold-coin> {{ gave ? "Gives" : "Refuses" }}</b>
      </p>
    </div>
  </div>
</template>

<script>
module.exports = {
  props: ["content", "answers", "remember"],
  computed: {
    actions() { return this.answers.record.map((each) => this.content.cases[each]); },
    outcome() { return this.content.outcomes[this.answers.record.join("")]; },
    judges() {
      const { choices, helps, sums } = this.content, { outcome } = this;
      return helps.map((help, n) => ({ title: choices[n], help, sum: this.answers.isShown ? sums[outcome.sums[n]] : null, gave: outcome.gave[n] }));
    },
  },
  methods: {
    isRight(guess) { return guess < 0 ? null : this.outcome.rightChoices.includes(guess); },
    change(place) {
      const record = this.answers.record.map((each, n) => (n === place ? (each + 1) % this.content.cases.length : each));
      this.remember({ record, guess: -1 });
    },
    guess(guess) {
      const { question, choices } = this.content;
      this.remember({ guess, isShown: 1 }, { question, answer: choices[guess], outcome: this.outcome.result, isRight: this.isRight(guess) });
      this.$refs.result.focus();
    },
    forward() {
      if (this.answers.isShown) return false;
      this.remember({ isShown: 1 });
      return true;
    },
  },
};
</script>
