<script setup lang="ts">
import { computed } from 'vue'
import { canPool } from '../../../shared/listening/pooling'
import { countOf } from '../../../shared/words'
import ActionMenu from '../../controls/ActionMenu.vue'
import IconButton from '../../controls/IconButton.vue'
import type { MenuItem } from '../../controls/option'
import { send } from '../../stores/send'
import { useResults } from './store'
import { describeDate, listenerOf } from './words'

const results = useResults()
const rows = computed(() => {
  const alike = results.runs.filter((run) => canPool(run, results.chosen[0]))
  return results.runs.toReversed().map((run) => ({
    run,
    chosen: results.ids.includes(run.id),
    poolable: alike.length > 1 && alike.includes(run),
  }))
})

function actionsOf(id: string): MenuItem[] {
  return [
    {
      label: 'Add more trials',
      detail: 'The same listener and stack, in a new order',
      run: () => send('addTrials', { id }),
    },
    { label: 'Delete…', run: () => send('deleteRun', { id }) },
  ]
}
</script>

<template>
  <section class="runs" aria-label="Runs">
    <div class="panel-head">
      <h2 class="heading">Runs</h2>
      <span class="dim small">Newest first</span>
    </div>
    <ul>
      <li v-for="{ run, chosen, poolable } in rows" :key="run.id" :class="{ chosen }">
        <button class="name" :aria-current="chosen" @click="results.show(run.id)">
          <span class="title ellipsis">{{ run.protocol.title }}</span>
          <span class="small ellipsis">{{ listenerOf(run) }}</span>
          <span class="dim small figures ellipsis"
            >{{ describeDate(run) }} · {{ countOf(run.answers.length, 'trial') }}</span
          >
        </button>
        <label v-if="poolable" class="dim small" title="Score the ticked runs together">
          <input
            type="checkbox"
            :checked="chosen"
            :disabled="chosen && results.ids.length === 1"
            :aria-label="`Pool ${listenerOf(run)}, ${describeDate(run)}`"
            @change="results.togglePooled(run.id)"
          />
          Pool
        </label>
        <ActionMenu :items="actionsOf(run.id)">
          <IconButton icon="more" :label="`Actions for ${run.protocol.title}, ${listenerOf(run)}`" />
        </ActionMenu>
      </li>
    </ul>
  </section>
</template>

<style scoped>
.runs {
  display: flex;
  flex-direction: column;
  background: var(--panel);
}
ul {
  overflow-y: auto;
}
li {
  display: flex;
  align-items: center;
  gap: 4px;
  padding-right: 12px;
  border-top: 1px solid var(--border);
}
li:hover,
.chosen {
  background: var(--raised);
}
.chosen {
  box-shadow: inset 2px 0 var(--accent);
}
.name {
  display: grid;
  flex: 1;
  min-width: 0;
  padding: 6px 0 6px 12px;
  text-align: left;
}
.title {
  font-weight: 550;
}
label {
  display: flex;
  align-items: center;
  gap: 4px;
  accent-color: var(--accent);
}
</style>
