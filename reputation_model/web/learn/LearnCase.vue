<!-- One action as a cartoon: a gift or a refusal, to someone who has just given or refused. -->
<template>
  <span class="case" aria-hidden="true">
    <little-player colour="#d2a5ff" :gaze="1" :mood="action.gave ? '' : 'stern'"></little-player>
    <span class="case-act"><gold-coin :refused="!action.gave"></gold-coin>→</span>
    <span class="case-other">
      <little-player colour="#fff" :gaze="-1" :mood="action.gave ? 'glad' : 'sad'"></little-player>
      <span class="case-earlier"><i>earlier</i><gold-coin :refused="!action.theyGave"></gold-coin></span>
    </span>
  </span>
</template>

<script>
module.exports = { props: ["action"] };
</script>
