<!-- Which four rules stand side by side: `rule_sets.view`. -->
<template>
  <section class="whole-row rule-set">
    <h2>The four rules</h2>
    <div class="row">
      <button v-for="(text, title) in ruleSet.sets" :key="title" :aria-pressed="text === ruleSet.text" @click="choose(text)">{{ title }}</button>
      <input type="text" aria-label="Four rules, with commas between" maxlength="400" spellcheck="false" autocomplete="off"
             :value="typed ?? ruleSet.text" @input="typed = $event.target.value" @change="choose(typed)">
    </div>
    <small>Or type any four, by name or by letters, as in shunning,L1,GBBG,GBGG-GBGB.</small>
    <div class="rule-tables">
      <rule-table v-for="rule in ruleSet.rules" :key="rule.name" :title="rule.title" :table="rule.table"></rule-table>
    </div>
  </section>
</template>

<script>
module.exports = {
  props: ["ruleSet", "send"],
  data() { return { typed: null }; },
  methods: {
    async choose(rules) {
      await this.send("rules", { rules });
      this.typed = null;
    },
  },
};
</script>
