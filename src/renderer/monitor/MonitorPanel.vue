<script setup lang="ts">
import { ref, useId } from 'vue'
import AppIcon from '../controls/AppIcon.vue'

/** `summary` stands beside the title while the panel is folded. The `actions` slot is always on show. */
const props = defineProps<{ title: string; summary?: string; folded?: boolean }>()

const open = ref(!props.folded)
const bodyId = useId()
</script>

<template>
  <section class="monitor-panel" :aria-label="title">
    <div class="panel-head">
      <h2 class="heading">
        <button :aria-expanded="open" :aria-controls="bodyId" @click="open = !open">
          <AppIcon :name="open ? 'down' : 'right'" />{{ title }}
        </button>
      </h2>
      <span v-if="summary && !open" class="dim small ellipsis">{{ summary }}</span>
      <slot name="actions" />
    </div>
    <div v-show="open" :id="bodyId" class="body"><slot /></div>
  </section>
</template>

<style scoped>
.monitor-panel {
  flex: none;
  border-bottom: 1px solid var(--border);
}

.panel-head {
  gap: 8px;
  height: 32px;
  padding-left: 8px;
}

h2 button {
  display: flex;
  align-items: center;
  gap: 2px;
  height: var(--control-height);
  letter-spacing: inherit;
  text-transform: inherit;
  white-space: nowrap;
}

h2 button:hover {
  color: var(--text);
}

.body {
  padding: 0 12px 8px;
}
</style>
