<!-- A strategy's four switches, in the designer's order, and its threshold. -->
<template>
  <p class="design">
    <template v-if="threshold">
      <b v-for="(letter, place) in rule" :key="place" :class="letter === 'G' ? 'good' : 'bad'" role="img"
         :aria-label="letter === 'G' ? 'good' : 'bad'">{{ letter === "G" ? "✓" : "✗" }}</b>
      <span>&gt; {{ threshold }}</span>
    </template>
    <template v-else>{{ rule === "allc" ? "always gives" : "never gives" }}</template>
  </p>
</template>

<script>
module.exports = {
  props: ["strategy"],
  computed: {
    rule() { return this.strategy.split("@")[0]; },
    threshold() { return this.strategy.split("@")[1]; },
  },
};
</script>
