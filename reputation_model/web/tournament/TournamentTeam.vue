<!-- All who play one strategy, each with their colour. The count stays in sight when the names do not fit. -->
<template>
  <p class="team" :title="names.join(', ')">
    <em v-if="names.length > 1">×{{ names.length }}</em>
    <span>
      <template v-for="(name, index) in names" :key="name">{{ index ? ", " : "" }}<i class="dot" :style="{ background: row.colours[index] }"></i><bdi>{{ name }}</bdi></template>
    </span>
    <em v-if="row.house" class="house">{{ row.names.length ? `= house's ${row.house}` : "house" }}</em>
  </p>
</template>

<script>
module.exports = {
  props: ["row"],
  computed: { names() { return this.row.names.length ? this.row.names : [this.row.house || "(removed)"]; } },
};
</script>
