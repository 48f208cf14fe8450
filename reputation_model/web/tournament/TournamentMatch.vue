<!-- One lattice, with the leaders on the projector and one's own standing on a phone. -->
<template>
  <div class="match">
    <section v-if="own && !isTeacher" class="white-card standing" :style="{ '--own': entry.colour }">
      <h2><bdi>{{ entry.name }}</bdi></h2>
      <template v-if="own.share">
        <p><b>{{ own.isTied ? "Tied for place" : "Place" }} {{ own.place }}</b> of {{ match.count }}</p>
        <p>It holds {{ own.percent }} of the lattice: the coloured squares.</p>
      </template>
      <template v-else>
        <p><b>Out</b> in this match</p>
        <p>Other matches may go better: wait for the ranking.</p>
      </template>
    </section>
    <p v-else-if="!isTeacher" class="aside">Entries are closed. Watch this round, and enter the next.</p>
    <population-view :frame="frame"></population-view>
    <section class="standings">
      <div class="row">
        <h2>Generation {{ match.generation }} <small>of {{ match.end }}</small></h2>
        <p><b>{{ match.alive }}</b> of {{ match.count }} left</p>
      </div>
      <tournament-match-winner v-if="isOver" :rows="match.rows.filter((row) => row.place === 1)"></tournament-match-winner>
      <tournament-bars :rows="isOver && isTeacher ? match.rows.slice(0, 6) : match.rows"></tournament-bars>
    </section>
  </div>
</template>

<script>
module.exports = {
  props: ["match", "entry", "isTeacher"],
  computed: {
    own() { return this.match.rows.find((row) => row.isOwn); },
    isOver() { return this.match.generation === this.match.end; },
    frame() {
      const percents = this.match.rows.map((row) => [row.names[0] ?? row.house, row.percent]);
      return { image: this.match.image, percents: Object.fromEntries(percents) };
    },
  },
};
</script>
