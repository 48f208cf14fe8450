<!-- How many of the predictions among these notes were right. The slot is for when there are none. -->
<template>
  <span v-if="scored.length">Right predictions: {{ scored.filter((note) => note.isRight).length }} of {{ scored.length }}.</span>
  <slot v-else></slot>
</template>

<script>
module.exports = {
  props: ["notes"],
  computed: { scored() { return this.notes.filter((note) => typeof note.isRight === "boolean"); } },
};
</script>
