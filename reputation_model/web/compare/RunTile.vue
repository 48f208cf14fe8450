<!-- One of several runs side by side. -->
<template>
  <section class="tile">
    <h2>{{ tile.title }}</h2>
    <small>{{ tile.help }}</small>
    <population-view :frame="tile.frame"></population-view>
    <div class="facts">
      <p>Cooperation <b>{{ tile.frame.cooperationPercent }}</b></p>
      <p v-if="!hidesTrust">Free riders trusted <b>{{ tile.freeRidersTrusted }}</b></p>
      <live-chart :spec="spec" :sources="sources"
                  :label="`${tile.title}: cooperation and the shares up to generation ${tile.frame.generation}`"></live-chart>
    </div>
  </section>
</template>

<script>
module.exports = {
  props: { tile: Object, spec: Object, marks: Array, hidesTrust: Boolean },
  computed: { sources() { return { rows: this.tile.rows, marks: this.marks }; } },
};
</script>
