<!-- The strategy that holds the most squares when the live match ends, or all that tie for it. -->
<template>
  <div class="match-winner" role="status">
    <b>{{ rows.length > 1 ? "Tied in the live match:" : "Winner of the live match:" }}</b>
    <tournament-team v-for="row in rows" :key="row.strategy" :row="row"></tournament-team>
    <p>with {{ rows[0].percent }} of the lattice at the end</p>
  </div>
</template>

<script>
module.exports = { props: ["rows"] };
</script>
