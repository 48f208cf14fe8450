<template>
  <main class="compare">
    <section class="desk" aria-label="Controls">
      <play-controls :send="send"></play-controls>
      <big-slider name="benefit" :settings="state.settings" :send="send"></big-slider>
      <big-slider name="intolerance" :settings="state.settings" :send="send"></big-slider>
      <div>
        <h1>Generation {{ state.tiles[0].frame.generation }}</h1>
        <seed-field :settings="state.settings" :send="send"></seed-field>
      </div>
    </section>
    <div class="tiles">
      <run-tile v-for="tile in state.tiles" :key="tile.title" :tile="tile" :marks="state.marks"
                :spec="state.words.charts.small" explains></run-tile>
    </div>
    <colour-key :strategies="state.words.strategies" dashes></colour-key>
  </main>
</template>

<script>
module.exports = { props: ["state", "send"] };
</script>
