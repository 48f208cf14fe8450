<template>
  <div :class="['court', { done: step.result }]">
    <p class="learn-story">Is refusing always wrong? It may depend on what the other one last did. <b>Good or bad?</b></p>
    <div class="court-cases">
      <div v-for="(action, place) in step.cases" :key="place" role="group" :aria-label="action.words"
           :class="['court-case', ['bad', 'good'][step.verdicts[place]]]">
        <learn-case :action="action"></learn-case>
        <p>{{ action.words }}</p>
        <div class="row">
          <button v-for="verdict in [1, 0]" :key="verdict" :aria-pressed="step.verdicts[place] === verdict"
                  @click="send('choose', { choice: 2 * place + verdict })">{{ verdict ? "✓ Good" : "✗ Bad" }}</button>
        </div>
      </div>
    </div>
    <div aria-live="polite"><h2 v-if="step.result">{{ step.result }}</h2></div>
    <table v-if="step.result" ref="table" class="court-rules">
      <thead>
        <tr><th scope="col">Rule</th><th v-for="action in step.cases" :key="action.words" scope="col">{{ action.words }}</th></tr>
      </thead>
      <tbody>
        <tr v-for="rule in step.rules" :key="rule.title" :class="{ yours: rule.isYours }">
          <th scope="row">{{ rule.title }}</th>
          <td v-for="(good, place) in rule.verdicts" :key="place" :class="good ? 'good' : 'bad'">{{ good ? "✓ good" : "✗ bad" }}</td>
        </tr>
      </tbody>
    </table>
  </div>
</template>

<script>
module.exports = {
  props: ["step", "state", "send"],
  emits: ["open", "next"],
  watch: {
    async "step.result"() {
      await this.$nextTick();
      this.$refs.table?.scrollIntoView({ block: "nearest" });
    },
  },
};
</script>
