<!-- The result over many seeds. Nobody is crowned while another could be first. -->
<template>
  <div class="ranking">
    <section v-if="own && !steers" class="plate standing" :style="{ '--own': own.colour }">
      <h2>Your strategy</h2>
      <p><b>Rank {{ own.rank }}</b> of {{ result.rows.length }}</p>
      <p>It held {{ percent(own.share) }}% of the lattice on average (95% interval: {{ percent(own.low) }} to {{ percent(own.high) }}).</p>
      <p v-if="own.names.length > 1">{{ own.names.length }} of you chose an equal design, and share this rank.</p>
      <p v-if="own.house">It plays just as the house's {{ own.house }} does.</p>
    </section>
    <section :class="['crown', { shared: leaders[0].names.length > 2 }]">
      <h2>{{ leaders.length > 1 ? "Too close to call" : leaders[0].names.length > 1 ? "★ Winners:" : "★ Winner:" }}</h2>
      <tournament-team v-if="leaders.length === 1" :row="leaders[0]"></tournament-team>
      <p>{{ leaders.length > 1 ? `Any of the ${leaders.length} designs in gold could be first.` : result.lead }}</p>
    </section>
    <tournament-board :key="page" :class="{ revealed: steers && !hasTurned }" :rows="rows" :most="most" shows-designs></tournament-board>
    <div class="row">
      <small>Share of the lattice held, averaged over {{ result.generations }} generations and {{ result.seeds }} seeds, with its 95% interval.
        Equal designs play as one, and share a rank. ✓ good, ✗ bad, in the switches' order.</small>
      <template v-if="steers && pages > 1">
        <button :disabled="!page" aria-label="Higher ranks" @click="turn(-1)">▲</button>
        <button :disabled="page === pages - 1" aria-label="Lower ranks" @click="turn(1)">▼</button>
        <small class="page">{{ page + 1 }} of {{ pages }}</small>
      </template>
    </div>
  </div>
</template>

<script>
module.exports = {
  props: ["result", "steers"],
  data() { return { page: 0, hasTurned: false }; },
  computed: {
    own() { return this.result.rows.find((row) => row.isOwn); },
    leaders() { return this.result.rows.filter((row) => row.could_be_first); },
    most() { return Math.max(...this.result.rows.map((row) => row.high)); },
    pages() { return Math.ceil(this.result.rows.length / 7); },
    rows() { return this.steers ? this.result.rows.slice(7 * this.page, 7 * this.page + 7) : this.result.rows; },
  },
  methods: {
    percent(share) { return (100 * share).toFixed(1); },
    turn(pages) { Object.assign(this, { page: this.page + pages, hasTurned: true }); },
  },
};
</script>
