<template>
  <b v-if="isRight !== null" :class="['learn-verdict', { right: isRight }]">{{ isRight ? "You were right!" : "Surprise!" }}</b>
</template>

<script>
module.exports = { props: ["isRight"] };
</script>
