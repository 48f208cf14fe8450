<!-- What a teacher changes while the class watches. The rest is under More. -->
<template>
  <section class="controls" aria-label="Controls">
    <play-controls ref="play" :send="send" :autoplay="!!state.playTo"></play-controls>
    <div v-if="others.length" class="own">
      <own-control v-for="control in others" :key="control.name" :control="control"
                   :value="values[control.name]" :send="send"></own-control>
      <small v-if="restarting">A change of {{ restarting }} starts a new run.</small>
    </div>
    <div v-if="!has('rule')" class="ruling">
      <div class="row rule">
        <label for="rule">Rule</label>
        <select id="rule" :value="values.rule" @change="send('set', { values: { rule: $event.target.value } })">
          <option v-for="rule in state.words.rules" :key="rule.name" :value="rule.name">{{ rule.title }}</option>
          <option v-if="!state.words.rules.some((rule) => rule.name === values.rule)">{{ values.rule }}</option>
        </select>
      </div>
      <small>{{ state.settings.idle.rule ?? state.settings.rule }}</small>
    </div>
    <div class="sliders">
      <big-slider v-for="name in big.filter((name) => !has(name))" :key="name" :name="name" :settings="state.settings"
                  :send="send" :control="state.controls.find((each) => each.name === name)"></big-slider>
    </div>
    <judging-choices :settings="state.settings" :choices="state.words.choices" :send="send"></judging-choices>
    <div class="rest">
      <div v-if="!state.isPlugged" class="row" role="group" aria-label="The paper's figures">
        <button v-for="number in [3, 4, 5]" :key="number" @click="send('figure', { number })">Fig. {{ number }}</button>
      </div>
      <seed-field v-if="!has('seed')" :settings="state.settings" :send="send"></seed-field>
      <label class="switch" :title="state.whyAgents">
        <input type="checkbox" role="switch" aria-label="Turbo" :checked="state.turbo" :disabled="state.isClass || !!state.whyAgents"
               @click.prevent="send('turbo', { on: !state.turbo })">
        Turbo <small>{{ state.turbo ? "on: compiled engine" : state.whyAgents ? "off: your own model" : "off: Mesa agents" }}</small>
      </label>
    </div>
  </section>
</template>

<script>
module.exports = {
  props: ["state", "send"],
  data() { return { big: ["benefit", "intolerance"] }; },
  computed: {
    values() { return this.state.settings.values; },
    restarting() { return this.others.filter((each) => !each.live).map((each) => each.label).join(" or "); },
    others() { return this.state.controls.filter((each) => each.kind !== "slider" || !this.big.includes(each.name)); },
  },
  methods: {
    has(name) { return this.others.some((each) => each.name === name); },
    pause() { this.$refs.play.pause(); },
  },
};
</script>
