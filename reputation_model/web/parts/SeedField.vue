<template>
  <div class="row seed">
    <label for="seed">Seed</label>
    <value-field name="seed" :value="settings.values.seed" :send="send"></value-field>
    <button @click="send('new_seed')" aria-label="New seed">New</button>
  </div>
</template>

<script>
module.exports = { props: ["settings", "send"] };
</script>
