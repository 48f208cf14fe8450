<!-- The sandbox's phase map for each rule. A click picks a run, as the sliders do for a keyboard. -->
<template>
  <section class="sandbox-maps" aria-labelledby="sandbox-maps">
    <h2 id="sandbox-maps">{{ content.mapTitle }} <small>Pick a cell to play it.</small></h2>
    <figure v-for="(map, rule) in content.maps" :key="rule">
      <figcaption>{{ map.title }}</figcaption>
      <svg :viewBox="`-1.9 0 ${across.length + 2.1} ${up.length + 1.7}`" role="img" :aria-label="map.description">
        <g v-for="({ place, colours }, row) in map.rows" :key="row" :transform="`translate(0 ${up.length - 1 - row})`">
          <rect v-for="(colour, n) in colours" :key="n" :x="n" width="1" height="1" :fill="colour" @click="$emit('pick', place, n)"></rect>
        </g>
        <g v-if="rule === content.rule" class="sandbox-chosen" :transform="`translate(${column} ${up.length - 1 - content.benefit.place})`">
          <path d="M0 0h1v1H0z" stroke="#000" stroke-width=".45"></path>
          <path d="M0 0h1v1H0z" stroke="#fff" stroke-width=".2"></path>
        </g>
        <g text-anchor="end">
          <text x="-.3" y="1">{{ up.at(-1) }}</text><text x="-.3" :y="up.length / 2 + 0.4">b</text><text x="-.3" :y="up.length">{{ up[0] }}</text>
        </g>
        <g text-anchor="middle" :transform="`translate(0 ${up.length + 1.4})`">
          <text x=".5">{{ across[0] }}</text><text :x="across.length / 2">H0</text><text :x="across.length - 0.5">{{ across.at(-1) }}</text>
        </g>
      </svg>
    </figure>
    <div class="ramp">{{ content.ramp.low }}<i :style="{ background: `linear-gradient(to right, ${content.ramp.colours})` }"></i>{{ content.ramp.high }}</div>
  </section>
</template>

<script>
module.exports = {
  props: ["content", "column"],
  emits: ["pick"],
  computed: {
    up() { return this.content.benefit.texts; },
    across() { return this.content.cells[0].intolerance.texts; },
  },
};
</script>
