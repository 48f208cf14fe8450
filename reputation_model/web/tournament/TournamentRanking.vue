<!-- Every strategy's result over many seeds. The projector shows one page of rows at a time. -->
<template>
  <section class="ranking">
    <tournament-bars :key="page" :rows="rows" :most="most" :actions="result.actions"></tournament-bars>
    <div class="row">
      <small>Share of the lattice held, averaged over {{ result.generations }} generations and {{ result.seeds }} matches.
        “=” marks a tie: the matches do not tell these designs from the best of them. Designs that behave alike play as one.</small>
      <template v-if="isTeacher && pages > 1">
        <button :disabled="!page" aria-label="Higher places" @click="page--">▲</button>
        <button :disabled="page === pages - 1" aria-label="Lower places" @click="page++">▼</button>
        <small class="page">{{ page + 1 }} of {{ pages }}</small>
      </template>
    </div>
  </section>
</template>

<script>
const ROWS_PER_PAGE = 8;

module.exports = {
  props: ["result", "isTeacher"],
  data() { return { page: 0 }; },
  computed: {
    most() { return Math.max(...this.result.rows.map((row) => row.high)); },
    pages() { return Math.ceil(this.result.rows.length / ROWS_PER_PAGE); },
    rows() {
      const first = ROWS_PER_PAGE * this.page;
      return this.isTeacher ? this.result.rows.slice(first, first + ROWS_PER_PAGE) : this.result.rows;
    },
  },
};
</script>
