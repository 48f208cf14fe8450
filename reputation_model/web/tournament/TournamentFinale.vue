<!-- The end of a round: the live match's winner, the podium over all seeds, and what its designs share. -->
<template>
  <section class="finale">
    <tournament-match-winner v-if="result.matchWinners.length" :rows="result.matchWinners"></tournament-match-winner>
    <ol class="podium">
      <li v-for="{ place, rows } in steps" :key="place" :class="`place-${place}`">
        <ul class="white-card" :class="{ 'long-list': rows.length > 3 }">
          <li v-for="row in listed(rows)" :key="row.strategy">
            <tournament-team :row="row"></tournament-team>
            <span>{{ row.percent }}</span>
          </li>
          <li v-if="listed(rows).length < rows.length">and {{ rows.length - listed(rows).length }} more in the full ranking</li>
        </ul>
        <h2>{{ ["★ 1st", "2nd", "3rd"][place - 1] }} <small v-if="rows.length > 1">{{ rows.length }} designs tie</small></h2>
      </li>
    </ol>
    <p class="trait">{{ result.trait }}</p>
    <div v-if="bestEntry?.place > podiumPlaces" class="match-winner best-entry">
      <b>No entry is on the podium. The best, in place {{ bestEntry.place }}:</b>
      <tournament-team :row="bestEntry"></tournament-team>
    </div>
    <small>One match can be luck, so the podium goes by the average share in {{ result.seeds }} matches. A tie means too close to call.</small>
  </section>
</template>

<script>
const MOST_LISTED = 6;

module.exports = {
  props: ["result", "podiumPlaces"],
  computed: {
    steps() {
      const places = new Set(this.result.rows.map((row) => row.place).filter((place) => place <= this.podiumPlaces));
      return [...places].map((place) => ({ place, rows: this.result.rows.filter((row) => row.place === place) }));
    },
    bestEntry() { return this.result.rows.find((row) => row.names.length); },
  },
  methods: { listed(rows) { return rows.length > MOST_LISTED ? rows.slice(0, MOST_LISTED - 1) : rows; } },
};
</script>
