<script setup lang="ts">
/** What Monitor is doing to the sound, for the workspaces that cannot see it. With nothing acting it takes no room. */
import PopoverPanel from '../controls/PopoverPanel.vue'
import { steady } from '../plots/steady'
import { send } from '../stores/send'
import { useViews } from '../stores/views'
import { activeEffectsOf } from './active-effects'

const views = useViews()
const effects = steady(() => activeEffectsOf(views))
</script>

<template>
  <div v-if="effects.length > 0" class="effects" role="group" aria-label="Acting on the sound">
    <PopoverPanel v-for="{ title, label, isFault, facts, remedies } in effects" :key="title">
      <template #trigger>
        <button
          class="effect ellipsis figures"
          :class="{ fault: isFault, head: title === 'Head tracking' }"
          :title="`${title}: ${facts.join(' ')}`"
        >
          {{ label }}
        </button>
      </template>
      <h2 class="heading">{{ title }}</h2>
      <p v-for="fact in facts" :key="fact" class="fact">{{ fact }}</p>
      <div class="row remedies">
        <button
          v-for="remedy in remedies"
          :key="remedy.label"
          class="button"
          @click="send(remedy.intent, remedy.payload)"
        >
          {{ remedy.label }}
        </button>
      </div>
    </PopoverPanel>
  </div>
</template>

<style scoped>
.effects {
  display: flex;
  gap: 3px;
}
.effect {
  --tone: var(--warning);
  height: 16px;
  padding: 0 5px;
  border: 1px solid color-mix(in srgb, var(--tone) 70%, transparent);
  border-radius: 4px;
  background: color-mix(in srgb, var(--tone) 14%, transparent);
  font-size: 10.5px;
  line-height: 14px;
}
/* Wide enough for most angles, so that its neighbours keep still while the head turns. */
.head {
  flex: none;
  min-width: 82px;
}
.fault {
  --tone: var(--danger);
}
.effect:hover,
.effect[data-state='open'] {
  background: color-mix(in srgb, var(--tone) 30%, transparent);
}
.fact {
  overflow-wrap: anywhere;
}
.remedies {
  flex-wrap: wrap;
  gap: 4px;
}
</style>
