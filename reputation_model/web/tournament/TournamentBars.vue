<!-- Strategies as bars that slide past each other. A row with `low` and `high` shows that interval.
     With `actions`, each row also shows its design, under a heading for each switch. -->
<template>
  <div class="bars">
    <div v-if="actions" class="columns" aria-hidden="true">
      <p class="design"><span v-for="action in actions" :key="action">{{ action }}</span><span>Gives if the score is above</span></p>
      <p class="share">Share held, 95% interval</p>
    </div>
    <transition-group tag="ol" name="standings">
      <li v-for="row in rows" :key="row.strategy" :class="{ yours: row.isOwn, leading: 'low' in row && row.place === 1, out: !row.share }">
        <b class="place" :title="row.isTied ? 'Tied' : null">{{ row.isTied ? "=" : "" }}{{ row.place }}</b>
        <div class="labelled-bar">
          <tournament-team :row="row"></tournament-team>
          <div class="track" aria-hidden="true">
            <i :style="{ width: width(row.share), background: fill(row.colours) }"></i>
            <u v-if="'low' in row" :style="{ left: width(row.low), width: width(row.high - row.low) }"></u>
          </div>
        </div>
        <tournament-design v-if="actions" :row="row" :actions="actions"></tournament-design>
        <p class="share">
          <b>{{ row.share ? row.percent : "out" }}</b>
          <small v-if="'low' in row">{{ row.interval }}</small>
        </p>
      </li>
    </transition-group>
  </div>
</template>

<script>
module.exports = {
  props: { rows: Array, most: Number, actions: Array },
  computed: { scale() { return this.most ?? Math.max(0.25, ...this.rows.map((row) => row.high ?? row.share)); } },
  methods: {
    width(share) { return `${(100 * share) / this.scale}%`; },
    // Entries that play as one strategy share its bar in stripes, as they share its squares.
    fill(colours) {
      const stripes = colours.map((colour, index) => `${colour} ${index * 0.4}em ${(index + 1) * 0.4}em`);
      return `repeating-linear-gradient(135deg, ${stripes})`;
    },
  },
};
</script>
