<!-- One run of an experiment: its lattice, its cooperation so far, and who is in it.
     The `quoted` cells of its table are marked. -->
<template>
  <section class="world">
    <h3 v-if="world.title">{{ world.title }}</h3>
    <div class="world-picture" role="img" :aria-label="description">
      <population-view :frame="{ image: world.image }" aria-hidden="true"></population-view>
    </div>
    <div class="world-curve">
      <p>Cooperation <b>{{ world.cooperation }}</b></p>
      <svg :viewBox="`1 0 ${end - 1} 1`" preserveAspectRatio="none" role="img"
           :aria-label="`Cooperation over the generations. At generation ${at}: ${world.cooperation}`">
        <polygon v-if="points" :points="`1,1 ${points} ${world.curve.length},1`"></polygon>
        <polyline :points="points"></polyline>
        <line v-if="at" :x1="at" :x2="at" y1="0" y2="1"></line>
      </svg>
    </div>
    <table>
      <thead>
        <tr><th scope="col">{{ rows[0].name ? "Strategy" : "Reputation" }}</th><th scope="col">Players</th><th v-if="hasTrust" scope="col">Trusted</th></tr>
      </thead>
      <tbody>
        <tr v-for="(row, name) in world.rows" :key="name">
          <th scope="row">
            <little-player v-if="row.name" :kind="row.name" :colour="row.colour"></little-player>
            <i v-else class="swatch" :style="{ background: row.colour }"></i>
            <span>{{ row.words }}</span>
          </th>
          <td v-for="column in hasTrust ? ['share', 'trusted'] : ['share']" :key="column">
            <component :is="isQuoted(name, column) ? 'mark' : 'span'">{{ row[column] }}</component>
          </td>
        </tr>
      </tbody>
    </table>
  </section>
</template>

<script>
module.exports = {
  props: ["world", "at", "end", "quoted"],
  methods: {
    isQuoted(row, column) { return this.quoted.some((cell) => cell[1] === row && cell[2] === column); },
  },
  computed: {
    rows() { return Object.values(this.world.rows); },
    hasTrust() { return "trusted" in this.rows[0]; },
    points() { return this.world.curve.map((share, place) => `${place + 1},${1 - share}`).join(" "); },
    description() { return `The lattice. ${this.rows.map((row) => `${row.words}: ${row.share}`).join(". ")}`; },
  },
};
</script>
