<!-- All who entered one strategy. The count stays in sight when the names do not fit. -->
<template>
  <p class="team" :title="names.join(', ')">
    <em v-if="row.names.length > 1">×{{ row.names.length }}</em>
    <span><template v-for="(name, place) in names" :key="name">{{ place ? ", " : "" }}<bdi>{{ name }}</bdi></template></span>
    <em v-if="row.house" class="house">{{ row.names.length ? "= house" : "house" }}</em>
  </p>
</template>

<script>
module.exports = {
  props: ["row"],
  computed: { names() { return this.row.names.length ? this.row.names : [this.row.house || "(removed)"]; } },
};
</script>
