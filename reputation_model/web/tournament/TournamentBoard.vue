<!-- Strategies as bars, which slide past each other. Rows with `low` and `high` show that interval. -->
<template>
  <transition-group tag="ol" name="race" class="board">
    <li v-for="(row, place) in rows" :key="row.strategy" :class="{ yours: row.isOwn, leading: row.could_be_first, out: !row.share }"
        :style="{ '--after': rows.length - place }">
      <b class="rank">{{ row.rank }}</b>
      <div class="lane">
        <tournament-team :row="row"></tournament-team>
        <div class="track" aria-hidden="true">
          <i :style="{ width: width(row.share), background: row.colour }"></i>
          <u v-if="'low' in row" :style="{ left: width(row.low), width: width(row.high - row.low) }"></u>
        </div>
      </div>
      <tournament-design v-if="showsDesigns" :strategy="row.strategy"></tournament-design>
      <p class="share">
        <b>{{ row.share ? `${percent(row.share)}%` : "out" }}</b>
        <small v-if="'low' in row">{{ percent(row.low) }}–{{ percent(row.high) }}</small>
      </p>
    </li>
  </transition-group>
</template>

<script>
module.exports = {
  props: { rows: Array, most: Number, showsDesigns: Boolean },
  computed: { scale() { return this.most ?? Math.max(0.25, ...this.rows.map((row) => row.high ?? row.share)); } },
  methods: {
    width(share) { return `${(100 * share) / this.scale}%`; },
    percent(share) { return share && share < 0.0005 ? "<0.1" : (100 * share).toFixed(1); },
  },
};
</script>
