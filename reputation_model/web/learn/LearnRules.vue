<template>
  <div :class="['own-rule', { done: result }]">
    <p class="learn-story">Is refusing always wrong? It may depend on what the other one last did. <b>Good or bad?</b></p>
    <div class="own-rule-cases">
      <div v-for="(action, place) in content.cases" :key="place" role="group" :aria-label="action.words"
           :class="['own-rule-case', ['bad', 'good'][answers.verdicts[place]]]">
        <learn-case :action="action"></learn-case>
        <p>{{ action.words }}</p>
        <div class="row">
          <button v-for="verdict in [1, 0]" :key="verdict" :aria-pressed="answers.verdicts[place] === verdict"
                  @click="judge(place, verdict)">{{ verdict ? "✓ Good" : "✗ Bad" }}</button>
        </div>
      </div>
    </div>
    <div aria-live="polite"><h2 v-if="result">{{ result.outcome }}</h2></div>
    <table v-if="result" ref="table" class="own-rule-table">
      <thead>
        <tr><th scope="col">Rule</th><th v-for="action in content.cases" :key="action.words" scope="col">{{ action.words }}</th></tr>
      </thead>
      <tbody>
        <tr v-for="rule in content.rules" :key="rule.title" :class="{ yours: rule.title === result.name }">
          <th scope="row">{{ rule.title }}</th>
          <td v-for="(good, place) in rule.verdicts" :key="place" :class="good ? 'good' : 'bad'">{{ good ? "✓ good" : "✗ bad" }}</td>
        </tr>
      </tbody>
    </table>
  </div>
</template>

<script>
module.exports = {
  props: ["content", "answers", "remember"],
  computed: { result() { return this.content.results[this.answers.verdicts.join("")]; } },
  methods: {
    judge(place, verdict) {
      const verdicts = this.answers.verdicts.map((each, n) => (n === place ? verdict : each));
      this.remember({ verdicts }, this.content.results[verdicts.join("")]);
    },
  },
  watch: {
    async result() {
      await this.$nextTick();
      this.$refs.table?.scrollIntoView({ block: "nearest" });
    },
  },
};
</script>
