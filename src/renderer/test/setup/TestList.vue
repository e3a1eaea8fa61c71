<script setup lang="ts">
import { PROTOCOLS } from '../../../shared/listening/protocol-list'
import { secondsPerTrial, trialCount } from '../../../shared/listening/trials'
import { formatMinutes } from '../../trial/minutes'

defineProps<{ chosen: string | undefined }>()
const emit = defineEmits<{ choose: [id: string] }>()
</script>

<template>
  <div role="radiogroup" aria-label="Listening test">
    <label v-for="protocol in PROTOCOLS" :key="protocol.id" :class="{ chosen: protocol.id === chosen }">
      <input
        type="radio"
        name="listening-test"
        :aria-label="protocol.title"
        :aria-description="protocol.summary"
        :checked="protocol.id === chosen"
        @change="emit('choose', protocol.id)"
      />
      <strong>{{ protocol.title }}</strong>
      <span class="dim small figures">{{
        formatMinutes(trialCount(protocol) * secondsPerTrial(protocol))
      }}</span>
      <span class="dim small summary">{{ protocol.summary }}</span>
    </label>
  </div>
</template>

<style scoped>
label {
  position: relative;
  display: grid;
  grid-template-columns: 1fr auto;
  align-items: baseline;
  gap: 2px;
  padding: 10px 12px;
  border-bottom: 1px solid var(--border);
}
label:hover,
.chosen {
  background: var(--raised);
}
.chosen {
  box-shadow: inset 2px 0 var(--accent);
}
input {
  position: absolute;
  inset: 0;
  width: 100%;
  height: 100%;
  appearance: none;
}
strong {
  font-weight: 600;
}
.summary {
  grid-column: 1 / -1;
}
</style>
