<!-- Shown while one of L1 to L8 is in play under the paper's context. -->
<template>
  <p v-if="settings.remark" class="caveat remark">{{ settings.remark }}
    <button @click="send('set', { values: { context: 'reputation' } })">Judge by reputation</button></p>
</template>

<script>
module.exports = { props: ["settings", "send"] };
</script>
