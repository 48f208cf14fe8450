<!-- A row's verdict on each action, and the thresholds that its entrants chose. -->
<template>
  <p class="design">
    <template v-if="row.verdicts.length">
      <b v-for="(isGood, index) in row.verdicts" :key="index" :class="isGood ? 'good' : 'bad'" role="img"
         :aria-label="`${actions[index]}: ${isGood ? 'good' : 'bad'}`">{{ isGood ? "✓ good" : "✗ bad" }}</b>
      <span>{{ row.threshold }}</span>
    </template>
    <span v-else class="unconditional">{{ row.threshold }}, whatever the record</span>
  </p>
</template>

<script>
module.exports = { props: ["row", "actions"] };
</script>
