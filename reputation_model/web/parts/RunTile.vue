<!-- One of several runs side by side. -->
<template>
  <section class="tile">
    <h2>{{ tile.title }}</h2>
    <small v-if="explains">{{ tile.help }}</small>
    <population-view :frame="tile.frame"></population-view>
    <div class="facts">
      <p>Cooperation <b>{{ percent(tile.frame.cooperation) }}</b></p>
      <p v-if="tile.frame.disc">Free riders trusted <b>{{ percent(tile.approved) }}</b></p>
      <live-chart :spec="spec" :sources="sources" :label="`Curves for ${tile.title}`"></live-chart>
    </div>
  </section>
</template>

<script>
module.exports = {
  props: { tile: Object, spec: Object, marks: Array, explains: Boolean },
  computed: { sources() { return { rows: this.tile.rows, marks: this.marks }; } },
  methods: { percent(share) { return share === null ? "–" : `${Math.round(100 * share)}%`; } },
};
</script>
