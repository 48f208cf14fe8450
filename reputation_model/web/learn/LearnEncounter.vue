<template>
  <div :class="['encounter', moment.phase]">
    <div class="encounter-talk" aria-live="polite">
      <h2>{{ moment.headline }}</h2>
      <p>{{ moment.line }}</p>
    </div>

    <div class="encounter-stage">
      <svg class="encounter-sky" viewBox="0 0 400 100" preserveAspectRatio="xMidYMax slice" aria-hidden="true">
        <path d="M-20 100q70-42 150-8q70-34 140-4q80-40 160 12z" fill="#c9e6c4"></path>
        <g v-for="(x, n) in [16, 42, 178, 206, 350, 374]" :key="x" :transform="`translate(${x} ${84 + 4 * (n % 2)})`">
          <path d="M0 0h16v16H0z" fill="#fff8ec"></path>
          <path d="M-3 0l11-10l11 10zM6 8h4v8H6z" fill="#e7b7a3"></path>
        </g>
      </svg>
      <p class="encounter-goal"><b>{{ content.goal }}</b> <small>Round {{ moment.round }} of {{ content.rounds }}</small></p>
      <div class="encounter-player">
        <little-player kind="you" colour="#2fbf8f" :mood="mood(true)" :gaze="1"></little-player>
        <p>You <span class="purse"><gold-coin></gold-coin>{{ hasLanded ? moment.you.payoff : moment.you.before }}</span></p>
        <b v-if="moment.you.move && !isOver" :key="answers.at" :class="['float', { late: isJudged }]">{{ moment.you.move }}</b>
      </div>
      <div v-if="!isOver" :key="`${moment.round} ${isJudged}`" class="encounter-player other">
        <little-player :kind="moment.other.name" :colour="moment.other.colour" :mood="mood(false)" :gaze="-1"></little-player>
        <p>Neighbour
          <span class="purse"><gold-coin></gold-coin>{{ hasLanded ? moment.other.payoff : moment.other.before }}</span></p>
        <b v-if="moment.other.move" :key="answers.at" :class="['float', { late: !isJudged }]">{{ moment.other.move }}</b>
      </div>
      <dl v-else class="encounter-ways">
        <div v-for="way in moment.ways" :key="way.title">
          <dt>{{ way.title }}</dt>
          <dd><i :style="{ width: 75 * way.share + '%' }"></i><b>{{ way.payoff }}</b></dd>
        </div>
      </dl>
      <gold-coin v-if="moment.gave !== null && !isOver" :key="'coin' + answers.at" :refused="!moment.gave"
                 :class="['encounter-gift', { refused: !moment.gave }]"></gold-coin>
    </div>

    <div class="encounter-record">
      <h3>Your record <small>oldest first</small></h3>
      <record-cards :key="moment.phase === 'acted'" :marks="moment.you.marks" :terms="isJudged ? moment.scored.terms : []"
                    :fresh="moment.phase === 'acted'" label="Your record, oldest first"></record-cards>
    </div>
    <div v-if="isJudged" class="encounter-record other">
      <h3>“I give if your score is above {{ moment.scored.threshold }}.”</h3>
      <score-sum :scored="moment.scored" label="Your score"></score-sum>
    </div>
    <div v-else-if="!isOver" class="encounter-record other">
      <h3>Their record <small>oldest first</small></h3>
      <record-cards :marks="moment.other.marks" label="Their record, oldest first"></record-cards>
    </div>

    <div ref="buttons" class="encounter-buttons">
      <template v-if="moment.phase === 'asked'">
        <button class="primary" @click="go(moment.give)"><gold-coin></gold-coin> Give</button>
        <button class="refuse" @click="go(moment.refuse)"><gold-coin refused></gold-coin> Refuse</button>
      </template>
      <template v-else-if="isOver">
        <button @click="go(0)">Play again</button>
        <button class="primary" @click="page.move(1)">To the village</button>
      </template>
      <button v-else class="primary" @click="go(moment.next)">
        {{ !isJudged ? "Who comes next?" : moment.round < content.rounds ? "Your turn again" : "How did I do?" }}</button>
    </div>
  </div>
</template>

<script>
module.exports = {
  props: ["content", "answers", "remember"],
  inject: ["page"],
  data() { return { hasLanded: true }; },
  computed: {
    moment() { return this.content.moments[this.answers.at]; },
    isJudged() { return this.moment.phase === "judged"; },
    isOver() { return this.moment.phase === "over"; },
  },
  watch: {
    async "answers.at"() {
      clearTimeout(this.timer);
      this.hasLanded = this.isOver || matchMedia("(prefers-reduced-motion: reduce)").matches;
      this.timer = setTimeout(() => (this.hasLanded = true), this.isJudged ? 1300 : 550);
      await this.$nextTick();  // the button that was pressed has gone
      this.$refs.buttons?.querySelector("button").focus({ preventScroll: true });
    },
  },
  methods: {
    go(at) { this.remember({ at }, this.content.moments[at].note); },
    forward() {
      if (this.moment.next) this.go(this.moment.next);
      return Boolean(this.moment.next);
    },
    mood(isYou) {
      const { gave } = this.moment, receives = isYou === this.isJudged;
      if (gave === null || this.isOver) return "";
      if (!receives) return gave ? "" : "stern";
      return !this.hasLanded ? "" : gave ? "glad" : "sad";
    },
  },
};
</script>
