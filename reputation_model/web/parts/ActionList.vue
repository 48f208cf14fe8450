<!-- A record in words, oldest first: the `actions` of a judgement. `words` is `state.settings.actions`. -->
<template>
  <ol class="memory">
    <li v-for="(each, place) in actions" :key="place">
      <span>{{ words[each.action] }} <small v-if="each.note">{{ each.note }}</small></span>
      <b :class="each.good ? 'good' : 'bad'">{{ each.good ? "✓ good" : "✗ bad" }}</b>
    </li>
  </ol>
</template>

<script>
module.exports = { props: ["actions", "words"] };
</script>
