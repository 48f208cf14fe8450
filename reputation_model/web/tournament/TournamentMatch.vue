<!-- One lattice, with the leaders on the projector and one's own standing on a phone. -->
<template>
  <div class="match">
    <section v-if="own && !steers" class="plate standing" :style="{ '--own': own.colour }">
      <h2><bdi>{{ entry.name }}</bdi></h2>
      <p v-if="own.share"><b>Rank {{ own.rank }}</b> of {{ match.count }}</p>
      <p v-else><b>Out</b> in this match</p>
      <p>{{ own.share ? `It holds ${(100 * own.share).toFixed(1)}% of the lattice: the coloured squares.` : "Other seeds may go better: wait for the ranking." }}</p>
    </section>
    <p v-else-if="!steers" class="aside">Entries are closed. Watch this round, and enter the next.</p>
    <population-view :frame="frame"></population-view>
    <section class="race">
      <div class="row">
        <h2>Generation {{ match.generation }} <small>of {{ match.end }}</small></h2>
        <p><b>{{ match.alive }}</b> of {{ match.count }} left</p>
      </div>
      <tournament-board :rows="match.rows"></tournament-board>
    </section>
  </div>
</template>

<script>
module.exports = {
  props: ["match", "entry", "steers"],
  computed: {
    own() { return this.match.rows.find((row) => row.isOwn); },
    frame() {
      const shares = this.match.rows.map((row) => [row.names[0] ?? row.house, row.share]);
      return { image: this.match.image, shares: Object.fromEntries(shares) };
    },
  },
};
</script>
