<!-- A rule's verdict on every action: `words.rule_table`. -->
<template>
  <div class="rule-table">
    <table>
      <thead><tr><th scope="col">{{ title }}</th><th v-for="donor in table.donors" :key="donor" scope="col">{{ donor }}</th></tr></thead>
      <tbody>
        <tr v-for="row in table.rows" :key="row.words">
          <th scope="row">{{ row.words }}</th>
          <td v-for="(isGood, place) in row.verdicts" :key="place" :class="isGood ? 'good' : 'bad'">{{ isGood ? "✓ good" : "✗ bad" }}</td>
        </tr>
      </tbody>
    </table>
    <small>{{ table.conduct }}</small>
  </div>
</template>

<script>
module.exports = { props: ["title", "table"] };
</script>
