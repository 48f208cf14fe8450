<!-- What a stranger reads first. On a wide screen it stands where the curves will be. -->
<template>
  <div class="welcome">
    <h2>Can reputation keep cooperation alive?</h2>
    <p>Each {{ state.frame.isNetwork ? "dot" : "square" }} is a player, who gives to its neighbours or refuses.
      <span>A gift costs the giver {{ values.cost }} and is worth {{ values.benefit }}.
        <template v-if="values.imitation !== 'none'">Players copy neighbours who earn more.</template></span></p>
    <p>Press <b>Play</b> to see which way of giving spreads.</p>
    <a class="button" :href="$shell.link('learn', '')">New here? Start the lesson</a>
  </div>
</template>

<script>
module.exports = {
  props: ["state"],
  computed: { values() { return this.state.settings.values; } },
};
</script>
