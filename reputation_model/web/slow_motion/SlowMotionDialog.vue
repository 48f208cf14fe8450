<!-- Slow motion over a page that has no room for it. -->
<template>
  <dialog class="slow-dialog" aria-labelledby="slow-title" @close="$emit('close')">
    <div class="row">
      <h2 id="slow-title">Slow motion</h2>
      <button @click="$el.close()">Close</button>
    </div>
    <slow-motion :film="film" has-next @next="$emit('next')"></slow-motion>
  </dialog>
</template>

<script>
module.exports = {
  props: ["film"],
  emits: ["close", "next"],
  mounted() {
    this.$el.showModal();
    this.$el.querySelector(".primary").focus();
  },
};
</script>
