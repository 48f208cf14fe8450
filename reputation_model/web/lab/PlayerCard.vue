<template>
  <div v-if="player" class="card player">
    <h2><i class="swatch" :style="{ background: of(player).colour }"></i>
      Player {{ player.name }}: {{ lower(of(player).words) }}</h2>
    <p>Payoff in this generation: <b>{{ +player.payoff.toFixed(2) }}</b><template
      v-if="player.played !== player.strategy">, earned as “{{ of({ strategy: player.played }).words }}”</template></p>
    <template v-if="isPrivate">
      <p><b>{{ player.judges.filter((each) => each.trusted).length }} of {{ player.judges.length }}</b> neighbours trust it.
        <small>Each judges what it remembers, oldest first: ✓&nbsp;good, ✗&nbsp;bad. Open one to read its record.</small></p>
    </template>
    <template v-else>
      <p>Its score under {{ lower(player.rule) }}:</p>
      <score-bar :judged="player"></score-bar>
      <p>Its record, oldest first:</p>
      <action-list :actions="player.actions" :words="settings.actions"></action-list>
      <p v-if="player.judges.length">As its rivals judge that record:</p>
    </template>
    <div class="judges">
      <details v-for="(each, place) in player.judges" :key="place">
        <summary>
          <i class="swatch" :style="{ background: of(each).colour }" :title="of(each).words"></i>
          <span>{{ each.name ?? of(each).title }}</span>
          <span class="marks"><b v-for="({ good }, n) in each.actions" :key="n" :class="good ? 'good' : 'bad'">{{ good ? "✓" : "✗" }}</b></span>
          <b :class="each.trusted ? 'good' : 'bad'">{{ each.trusted ? "trusts" : "distrusts" }}</b>
        </summary>
        <small>{{ of(each).words }}. Judges by {{ lower(each.rule) }}:</small>
        <score-bar :judged="each"></score-bar>
        <action-list :actions="each.actions" :words="settings.actions"></action-list>
      </details>
      <details v-if="isPrivate">
        <summary><span>Its own record of itself</span></summary>
        <small>Judged by {{ lower(player.rule) }}:</small>
        <score-bar :judged="player"></score-bar>
        <action-list :actions="player.actions" :words="settings.actions"></action-list>
      </details>
    </div>
    <small v-if="player.standing">{{ player.standing }}</small>
  </div>
  <p v-else class="card">Click a player to see what it did and how it is judged.
    By keyboard, go to the lattice and use the arrow keys.</p>
</template>

<script>
module.exports = {
  props: ["player", "settings"],
  computed: { isPrivate() { return this.settings.values.records === "private"; } },
  methods: {
    of({ strategy }) { return this.settings.strategies[strategy]; },
    lower(words) { return words.replace(/^[A-Z](?=[a-z])/, (first) => first.toLowerCase()); },
  },
};
</script>
