<template>
  <div v-if="player" class="card">
    <h2><i class="swatch" :style="{ background: strategy.colour }"></i>
      Player {{ player.number }}: {{ strategy.words.toLowerCase() }}</h2>
    <p>Payoff in this generation: <b>{{ +player.payoff.toFixed(2) }}</b></p>
    <p>Its score against H0, under {{ player.rule.replace(/^[A-Z](?=[a-z])/, (first) => first.toLowerCase()) }}:</p>
    <score-bar :judged="player"></score-bar>
    <p>Its last actions, oldest first:</p>
    <ol class="memory">
      <li v-for="(each, place) in player.actions" :key="place">
        <code>{{ each.action }}</code> {{ words.actions[each.action] }}
        <b :class="each.good ? 'good' : 'bad'">{{ each.good ? "✓ good" : "✗ bad" }}</b>
      </li>
    </ol>
  </div>
  <p v-else class="card">Click a player to see what it did and how it is judged.
    By keyboard, go to the lattice and use the arrow keys.</p>
</template>

<script>
module.exports = {
  props: ["player", "words"],
  computed: { strategy() { return this.words.strategies[this.player.strategy]; } },
};
</script>
