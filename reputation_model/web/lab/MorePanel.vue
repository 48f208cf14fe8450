<!-- The settings that have no place elsewhere in the Lab, and the visitor's own network. -->
<template>
  <more-settings :fields="state.words.fields" :elsewhere="elsewhere" :settings="state.settings" :send="send" is-running>
    <template #first>
      <section v-if="!state.modelKeywords.includes('outputs')" class="whole-row plots">
        <h2>Plot by strategy <small>under Curves</small></h2>
        <label v-for="(isOn, name) in state.outputs" :key="name" class="switch">
          <input type="checkbox" role="switch" :checked="isOn" @click.prevent="plot(name)">
          {{ name[0].toUpperCase() + name.slice(1) }}
        </label>
      </section>
      <section v-if="!elsewhere.includes('rule')" class="whole-row any-rule">
        <h2>The leading eight, and any other rule</h2>
        <div class="row eight" role="group" aria-label="The leading eight">
          <button v-for="name in state.words.leadingEight" :key="name" :aria-pressed="name === rule"
                  @click="send('set', { values: { rule: name } })">{{ name }}</button>
        </div>
        <context-remark :settings="state.settings" :send="send"></context-remark>
        <rule-table title="The donor" :table="state.settings.ruleTable"></rule-table>
        <div class="field">
          <label for="letters">Name or letters</label>
          <value-field id="letters" name="rule" :value="rule" :send="send"></value-field>
          <small>G or B for each row of the first column, then of the second, as in GBGG-GBGB. A third group may say when to give
            (C): if both are trusted, only the donor, only the recipient, or neither.</small>
        </div>
      </section>
    </template>
    <div class="whole-row upload">
      <h2>Your own network</h2>
      <p v-if="state.network" role="status">{{ state.network }}</p>
      <small>An edge list, a matrix, GraphML, GML, GEXF, Pajek or Matrix Market, gzipped or not. <em>Starts a new run.</em></small>
      <file-button :most-bytes="state.mostBytes.network" @file="choose">Choose a network file</file-button>
      <form v-if="file" class="row" @submit.prevent="read">
        <span>Players are in columns</span>
        <input v-for="(title, place) in ['First', 'Second']" :key="place" type="text" maxlength="80" v-model.trim="columns[place]"
               :aria-label="`${title} column of players`" placeholder="name or no." title="A header, or a number from 1">
        <button>Read again</button>
      </form>
    </div>
    <p class="whole-row onward">These settings in <a :href="$shell.link('compare', state.carry)">Compare</a> or on a
      <a :href="$shell.link('phase-map', state.carry)">phase map</a><template v-if="state.network">, without your network</template></p>
  </more-settings>
</template>

<script>
const upload = { file: null, columns: ["", ""] };  // outlasts a visit to another panel

module.exports = {
  props: ["state", "send"],
  data() { return upload; },
  computed: {
    rule() { return this.state.settings.values.rule; },
    elsewhere() {
      const plugged = [...this.state.controls.map((each) => each.name), ...this.state.modelKeywords];
      return ["strategies", "context", "records", "witnessing", ...plugged];
    },
  },
  methods: {
    plot(output) {
      const outputs = Object.entries(this.state.outputs).filter(([name, isOn]) => isOn !== (name === output));
      this.send("plot", { outputs: outputs.map(([name]) => name).join() });
    },
    choose(file) {
      Object.assign(this, { file: Object.freeze(file), columns: ["", ""] });
      this.read();
    },
    read() { this.send("network", { ...this.file, columns: this.columns.some(Boolean) ? [...this.columns] : null }); },
  },
};
</script>
