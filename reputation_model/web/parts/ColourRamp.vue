<template>
  <div class="ramp">{{ low }}<i :style="{ background: `linear-gradient(to right, ${colours})` }"></i>{{ high }}</div>
</template>

<script>
module.exports = { props: ["colours", "low", "high"] };
</script>
