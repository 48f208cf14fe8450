<!-- A score against H0, and what a discriminator makes of it. -->
<template>
  <div :class="['score', { trusted: judged.trusted }]">
    <div class="gauge" aria-hidden="true">
      <i :style="{ width: judged.score * 100 + '%' }"></i>
      <b :style="{ left: judged.threshold * 100 + '%' }"></b>
    </div>
    <span>{{ judged.score }} {{ judged.trusted ? ">" : "≤" }} {{ judged.threshold }}:
      <b>{{ judged.trusted ? "trusted" : "not trusted" }}</b></span>
  </div>
</template>

<script>
module.exports = { props: ["judged"] };
</script>
