<!-- On a phone, after the ranking: how its own entry did. -->
<template>
  <section v-if="own" class="white-card standing" :style="{ '--own': entry.colour }">
    <h2><bdi>{{ entry.name }}</bdi></h2>
    <p><b>{{ own.isTied ? "Tied for place" : "Place" }} {{ own.place }}</b> of {{ result.rows.length }}</p>
    <p>It held {{ own.percent }} of the lattice on average (95% interval: {{ own.interval }}).</p>
    <p v-if="own.names.length > 1">{{ own.names.length }} of you chose designs that behave alike, and play as one.</p>
    <p v-if="own.house">It plays just as the house's {{ own.house }} does.</p>
  </section>
</template>

<script>
module.exports = {
  props: ["result", "entry"],
  computed: { own() { return this.result.rows.find((row) => row.isOwn); } },
};
</script>
