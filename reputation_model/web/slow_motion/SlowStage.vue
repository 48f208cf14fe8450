<!-- The players of one scene, and what passes between two of them. -->
<template>
  <div :class="['slow-stage', scene.kind, { pair: scene.cast.length <= 2, crowded: scene.cast.length > 9 }]" role="img" :aria-label="description">
    <div class="stage-floor">
      <svg v-if="from" class="stage-line" viewBox="0 0 1 1" preserveAspectRatio="none">
        <line :x1="from.place[0]" :y1="from.place[1]" :x2="to.place[0]" :y2="to.place[1]"></line>
      </svg>
      <div v-for="each in scene.cast" :key="each.number" :style="at(each.place)"
           :class="['stage-player', { active: role(each) >= 0, idle: from && role(each) < 0 }]">
        <little-player :kind="strategies[each.strategy].name" :colour="strategies[each.strategy].colour"
                       :mood="mood(each)" :gaze="gaze(each)"></little-player>
        <b class="stage-name">{{ each.name }}</b>
        <span class="purse"><gold-coin></gold-coin>{{ (!hasLanded && scene.before?.[role(each)]) || each.payoff }}</span>
        <span class="stage-marks">
          <i v-for="(good, place) in each.marks" :key="place" :class="good ? 'good' : 'bad'">{{ good ? "✓" : "✗" }}</i>
        </span>
        <span v-if="each.plan !== null" class="stage-plan">
          <little-player :kind="strategies[each.plan].name" :colour="strategies[each.plan].colour"></little-player>
        </span>
        <b v-if="scene.moves?.[role(each)]" :key="moment" :class="['float', { late: role(each) }]">{{ scene.moves[role(each)] }}</b>
      </div>
      <gold-coin v-if="scene.kind === 'donation'" :key="moment" class="stage-gift" :refused="!scene.gave" :style="flight"></gold-coin>
    </div>
  </div>
</template>

<script>
module.exports = {
  props: { scene: Object, strategies: Array, moment: Number },
  data() { return { hasLanded: true }; },
  computed: {
    from() { return this.scene.cast.find((each) => this.role(each) === 0); },
    to() { return this.scene.cast.find((each) => this.role(each) === 1) ?? this.from; },
    flight() {
      const [start, end] = [this.from.place, this.to.place], along = (share) => this.at(start.map((x, n) => x + share * (end[n] - x)));
      const { left, top } = along(0);
      return { ...along(this.scene.gave ? 0.62 : 0.5), "--left": left, "--top": top };
    },
    description() {
      return this.scene.cast.map((each) => `${each.name}: ${this.strategies[each.strategy].words}, payoff ${each.payoff}`).join(". ");
    },
  },
  watch: {
    moment() {
      clearTimeout(this.timer);
      this.hasLanded = matchMedia("(prefers-reduced-motion: reduce)").matches;
      this.timer = setTimeout(() => (this.hasLanded = true), 450);
    },
  },
  methods: {
    at([x, y]) { return { left: `${100 * x}%`, top: `${100 * y}%` }; },
    role(player) { return this.scene.pair.indexOf(player.number); },
    gaze(player) {
      const target = this.role(player) === 1 ? this.from : this.to;
      return target ? Math.sign(target.place[0] - player.place[0]) : 0;
    },
    mood(player) {
      if (this.scene.kind !== "donation" || this.role(player) < 0) return "";
      if (this.role(player) === 0) return this.scene.gave ? "" : "stern";
      return !this.hasLanded ? "" : this.scene.gave ? "glad" : "sad";
    },
  },
};
</script>
