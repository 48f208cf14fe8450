<!-- One run of worlds.py at the frame `at`: its lattice, its cooperation as far as the frame `known`,
     and who is in it. The `quoted` cells of its table are marked. The slot goes under the curve. -->
<template>
  <section class="world">
    <h3 v-if="world.title">{{ world.title }}</h3>
    <div class="world-picture">
      <learn-lattice :world="world" :at="at" :aria-label="description"></learn-lattice>
    </div>
    <div class="world-curve">
      <p>Cooperation <b>{{ frame.cooperation }}</b></p>
      <svg :viewBox="`1 0 ${world.curve.length - 1} 1`" preserveAspectRatio="none" role="img"
           :aria-label="`Cooperation over the generations. Now: ${frame.cooperation}`">
        <polygon v-if="known" :points="`1,1 ${points} ${known},1`"></polygon>
        <polyline :points="points"></polyline>
        <line v-if="at" :x1="at" :x2="at" y1="0" y2="1"></line>
      </svg>
      <slot></slot>
    </div>
    <table>
      <thead>
        <tr>
          <th scope="col">{{ world.showsOpinions ? "Reputation" : "Strategy" }}</th>
          <th v-for="(_, column) in frame.table" :key="column" scope="col">{{ { share: "Players", trusted: "Trusted" }[column] }}</th>
        </tr>
      </thead>
      <tbody>
        <tr v-for="row in world.rows" :key="row.name">
          <th scope="row">
            <i v-if="world.showsOpinions" class="swatch" :style="{ background: row.colour }"></i>
            <little-player v-else :kind="row.name" :colour="row.colour"></little-player>
            <span>{{ row.words }}</span>
          </th>
          <td v-for="(cells, column) in frame.table" :key="column">
            <component :is="isQuoted(row.name, column) ? 'mark' : 'span'">{{ cells[row.name] }}</component>
          </td>
        </tr>
      </tbody>
    </table>
  </section>
</template>

<script>
module.exports = {
  props: ["world", "at", "known", "quoted"],
  methods: {
    isQuoted(row, column) { return this.quoted?.some((cell) => cell[1] === row && cell[2] === column); },
  },
  computed: {
    frame() { return this.world.frames[this.at]; },
    points() { return this.world.curve.slice(0, this.known).map((share, n) => `${n + 1},${1 - share}`).join(" "); },
    description() { return `The lattice. ${this.world.rows.map((row) => `${row.words}: ${this.frame.table.share[row.name]}`).join(". ")}`; },
  },
};
</script>
