<template>
  <div :class="['meeting', step.beat]">
    <div class="meeting-talk" aria-live="polite">
      <h2>{{ step.headline }}</h2>
      <p>{{ step.line }}</p>
    </div>

    <div class="meeting-stage">
      <svg class="meeting-sky" viewBox="0 0 400 100" preserveAspectRatio="xMidYMax slice" aria-hidden="true">
        <path d="M-20 100q70-42 150-8q70-34 140-4q80-40 160 12z" fill="#c9e6c4"></path>
        <g v-for="(x, n) in [16, 42, 178, 206, 350, 374]" :key="x" :transform="`translate(${x} ${84 + 4 * (n % 2)})`">
          <path d="M0 0h16v16H0z" fill="#fff8ec"></path>
          <path d="M-3 0l11-10l11 10zM6 8h4v8H6z" fill="#e7b7a3"></path>
        </g>
      </svg>
      <small class="meeting-round">Round {{ step.round }} of {{ step.rounds }}</small>
      <div class="meeting-player">
        <little-player kind="you" colour="#2fbf8f" :mood="mood(true)" :gaze="1"></little-player>
        <p>You <span class="purse"><gold-coin></gold-coin>{{ hasLanded ? step.you.payoff : step.you.before }}</span></p>
        <b v-if="step.you.move && !isOver" :key="step.at" :class="['float', { late: isJudged }]">{{ step.you.move }}</b>
      </div>
      <div v-if="!isOver" :key="`${step.round} ${isJudged}`" class="meeting-player other">
        <little-player :kind="step.other.name" :colour="step.other.colour" :mood="mood(false)" :gaze="-1"></little-player>
        <p>Neighbour
          <span class="purse"><gold-coin></gold-coin>{{ hasLanded ? step.other.payoff : step.other.before }}</span></p>
        <b v-if="step.other.move" :key="step.at" :class="['float', { late: !isJudged }]">{{ step.other.move }}</b>
      </div>
      <dl v-else class="meeting-ways">
        <div v-for="way in step.ways" :key="way.title">
          <dt>{{ way.title }}</dt>
          <dd><i :style="{ width: 75 * way.share + '%' }"></i><b>{{ way.payoff }}</b></dd>
        </div>
      </dl>
      <gold-coin v-if="step.gave !== null && !isOver" :key="'coin' + step.at" :refused="!step.gave"
                 :class="['meeting-gift', { refused: !step.gave }]"></gold-coin>
    </div>

    <div class="meeting-record">
      <h3>Your record <small>oldest first</small></h3>
      <record-cards :key="step.beat === 'acted'" :marks="step.you.marks" :terms="isJudged ? step.scored.terms : []"
                    :fresh="step.beat === 'acted'" label="Your record, oldest first"></record-cards>
    </div>
    <div v-if="isJudged" class="meeting-record other">
      <h3>“I give if your score is above {{ step.scored.threshold }}.”</h3>
      <score-sum :scored="step.scored" label="Your score"></score-sum>
    </div>
    <div v-else-if="!isOver" class="meeting-record other">
      <h3>Their record <small>oldest first</small></h3>
      <record-cards :marks="step.other.marks" label="Their record, oldest first"></record-cards>
    </div>

    <div ref="buttons" class="meeting-buttons">
      <template v-if="step.beat === 'asked'">
        <button class="primary" @click="send('choose', { choice: 1 })"><gold-coin></gold-coin> Give</button>
        <button class="refuse" @click="send('choose', { choice: 0 })"><gold-coin refused></gold-coin> Refuse</button>
      </template>
      <template v-else-if="isOver">
        <button @click="send('seek', { moment: 0 })">Play again</button>
        <button class="primary" @click="$emit('next')">To the village</button>
      </template>
      <button v-else class="primary" @click="send('seek', { moment: step.at + 1 })">
        {{ !isJudged ? "Who comes next?" : step.round < step.rounds ? "Your turn again" : "How did I do?" }}</button>
    </div>
  </div>
</template>

<script>
module.exports = {
  props: ["step", "state", "send"],
  emits: ["open", "next"],
  data() { return { hasLanded: true }; },
  computed: {
    isJudged() { return this.step.beat === "judged"; },
    isOver() { return this.step.beat === "over"; },
  },
  watch: {
    async "step.at"() {
      clearTimeout(this.timer);
      this.hasLanded = this.isOver || matchMedia("(prefers-reduced-motion: reduce)").matches;
      this.timer = setTimeout(() => (this.hasLanded = true), this.isJudged ? 1300 : 550);
      await this.$nextTick();  // the button that was pressed has gone
      this.$refs.buttons?.querySelector("button").focus({ preventScroll: true });
    },
  },
  methods: {
    mood(isYou) {
      const { gave } = this.step, receives = isYou === this.isJudged;
      if (gave === null || this.isOver) return "";
      if (!receives) return gave ? "" : "stern";
      return !this.hasLanded ? "" : gave ? "glad" : "sad";
    },
  },
};
</script>
