<template>
  <slow-motion :film="step.film" :start="start" :has-next="step.hasNext" @moved="keep"
               @next="send('seek', { moment: step.at + 1 })">
    <button v-if="step.at" @click="send('seek', { moment: 0 })">Start over</button>
  </slow-motion>
</template>

<script>
module.exports = {
  props: ["step", "state", "send"],
  emits: ["open", "next"],
  computed: {
    start() {
      const scene = this.state.kept?.scene;
      return Number.isInteger(scene) && scene > 0 ? scene : 0;
    },
  },
  methods: { keep(scene) { this.$shell.keep({ scene }); } },
};
</script>
