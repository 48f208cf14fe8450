<!-- A score against H0: `scored` of arithmetic.py, without the record. -->
<template>
  <div :class="['score-sum', scored.trusted ? 'good' : 'bad']">
    <div class="score-sum-bar" aria-hidden="true">
      <i :style="{ width: scored.score * 100 + '%' }"></i>
      <b :style="{ left: scored.threshold * 100 + '%' }"></b>
    </div>
    <p>
      {{ scored.terms.length ? label ?? "Score" : scored.sum }}
      = <b>{{ scored.score }}</b>, {{ scored.trusted ? "above" : "not above" }} {{ scored.threshold }}:
      <b class="score-sum-verdict">{{ scored.trusted ? "trusted" : "not trusted" }}</b>
    </p>
  </div>
</template>

<script>
module.exports = { props: ["scored", "label"] };
</script>
