<script setup lang="ts">
/** Dim and mono act in every workspace, so the transport shows them too. */
import { useTransport } from './transport'

const KEYS = [
  { name: 'dim', label: 'Dim', key: 'D' },
  { name: 'mono', label: 'Mono', key: 'M' },
] as const
const transport = useTransport()
</script>

<template>
  <button
    v-for="{ name, label, key } in KEYS"
    :key
    class="button"
    :title="`${label} (${key})`"
    :aria-keyshortcuts="key"
    :aria-pressed="transport.monitor[name]"
    @click="transport.setMonitor({ [name]: !transport.monitor[name] })"
  >
    {{ label }}
  </button>
</template>

<style scoped>
.button {
  flex: none;
  padding: 0 6px;
}
.button[aria-pressed='true'],
.button[aria-pressed='true']:hover:enabled {
  border-color: transparent;
  background: var(--warning);
  color: var(--panel);
}
</style>
