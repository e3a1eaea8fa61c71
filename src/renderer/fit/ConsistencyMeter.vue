<script setup lang="ts">
import type { Consistency } from '../../shared/models/fit/data'

defineProps<{ consistency: Consistency }>()
</script>

<template>
  <section class="fit-card" aria-label="Consistency">
    <h2 class="heading">How consistent your answers are</h2>
    <template v-if="consistency.verdict !== 'too-few'">
      <progress
        aria-label="Consistency"
        :class="consistency.verdict"
        max="100"
        :value="consistency.percent"
      />
      <p class="scale dim small">
        <span>Guessing</span><strong class="figures">{{ consistency.percent }}%</strong><span>Attentive</span>
      </p>
    </template>
    <p :class="{ note: consistency.verdict === 'inconsistent' }">{{ consistency.sentence }}</p>
  </section>
</template>

<style scoped>
progress {
  width: 100%;
  height: 6px;
}
progress::-webkit-progress-value {
  background: var(--good);
}
.inconsistent::-webkit-progress-value {
  background: var(--warning);
}
.scale {
  display: flex;
  justify-content: space-between;
}
strong {
  color: var(--text);
}
</style>
