<template>
  <main class="compare">
    <section class="desk" aria-label="Controls">
      <div>
        <h1>Generation {{ state.tiles[0].frame.generation }}</h1>
        <play-controls :send="send"></play-controls>
        <label class="stop">Stop at generation
          <input type="text" inputmode="numeric" maxlength="8" placeholder="never" :value="typed ?? state.stop"
                 @input="typed = $event.target.value" @change="stopAt">
        </label>
      </div>
      <div>
        <big-slider name="benefit" :settings="state.settings" :send="send"></big-slider>
        <seed-field :settings="state.settings" :send="send"></seed-field>
      </div>
      <big-slider name="intolerance" :settings="state.settings" :send="send"></big-slider>
      <judging-choices :settings="state.settings" :choices="state.words.choices" :send="send"></judging-choices>
    </section>
    <p v-if="state.whyAgents" class="caveat">{{ state.whyAgents }}</p>
    <p v-if="state.settings.idle.rule" class="caveat">The four runs are the same. The rule has {{ state.settings.idle.rule.replace("No", "no") }}</p>
    <div class="tiles">
      <run-tile v-for="tile in state.tiles" :key="tile.title" :tile="tile" :marks="state.marks" :spec="state.spec"
                :hides-trust="!hasFreeRiders"></run-tile>
    </div>
    <colour-key :strategies="state.settings.strategies" dashes></colour-key>
    <small v-if="hasFreeRiders" class="defined">{{ state.words.trusted }}</small>
  </main>
</template>

<script>
module.exports = {
  props: ["state", "send"],
  data() { return { typed: null }; },
  computed: { hasFreeRiders() { return this.state.settings.strategies.some((each) => each.name === "alld"); } },
  methods: {
    async stopAt({ target }) {
      await this.send("stop_at", { generation: target.value });
      this.typed = null;
    },
  },
};
</script>
