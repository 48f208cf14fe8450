<template>
  <main class="compare">
    <section class="desk" aria-label="Controls">
      <div>
        <div class="row heading">
          <h1>Generation {{ state.tiles[0].frame.generation }}</h1>
          <button :aria-expanded="showsMore" @click="showsMore = !showsMore">More</button>
        </div>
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
    <more-settings v-if="showsMore" :fields="state.words.fields" :elsewhere="['context', 'records', 'witnessing']"
                   :settings="state.settings" :send="send" is-running>
      <template #first><rule-set :rule-set="state.ruleSet" :send="send"></rule-set></template>
    </more-settings>
    <context-remark :settings="state.settings" :send="send"></context-remark>
    <p v-if="state.whyAgents" class="caveat">{{ state.whyAgents }}</p>
    <p v-if="state.settings.idle.rule" class="caveat">The four runs are the same. The rule has {{ state.settings.idle.rule.replace("No", "no") }}</p>
    <div class="tiles">
      <run-tile v-for="tile in state.tiles" :key="tile.title" :tile="tile" :marks="state.marks" :spec="state.spec"
                :hides-trust="!hasFreeRiders"></run-tile>
    </div>
    <colour-key :strategies="state.settings.strategies" dashes></colour-key>
    <small class="defined">{{ hasFreeRiders ? state.words.trusted : "" }}
      <template v-if="state.settings.unusual">Under More: {{ state.settings.unusual }}.</template></small>
  </main>
</template>

<script>
module.exports = {
  props: ["state", "send"],
  data() { return { typed: null, showsMore: false }; },
  computed: { hasFreeRiders() { return this.state.settings.strategies.some((each) => each.name === "alld"); } },
  methods: {
    async stopAt({ target }) {
      await this.send("stop_at", { generation: target.value });
      this.typed = null;
    },
  },
};
</script>
