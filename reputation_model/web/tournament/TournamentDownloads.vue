<template>
  <div class="row downloads">
    <button @click="send('download', { kind: 'csv' })">{{ label ?? "Download " }}CSV</button>
    <button @click="send('download', { kind: 'py' })">{{ label ?? "Download " }}Python</button>
  </div>
</template>

<script>
module.exports = { props: ["send", "label"] };
</script>
