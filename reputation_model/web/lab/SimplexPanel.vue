<template>
  <div v-if="state.simplex" class="curves">
    <live-chart class="triangle" :spec="state.simplex.spec" :sources="sources"
                label="This run's path between the three strategies, on the theory's flow"></live-chart>
    <small>At a corner, all always give (ALLC), never give (ALLD), or give if deserved (DISC).</small>
    <small v-if="state.simplex.whyNot" class="caveat">No arrows. {{ state.simplex.whyNot }}</small>
    <small v-else>Arrows: where a well-mixed population would go, by the finite-memory theory.</small>
  </div>
  <p v-else-if="state.simplex === null" class="card">The simplex needs exactly the paper's three strategies, one for
    each corner. Curves shows any number of them.</p>
</template>

<script>
module.exports = {
  props: ["state"],
  computed: { sources() { return { arrows: this.state.simplex?.arrows, rows: this.state.path }; } },
};
</script>
