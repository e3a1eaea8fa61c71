<script setup lang="ts">
import { computed } from 'vue'
import { sourceName } from '../../shared/listening/protocol'
import { SNAPSHOT_SLOTS, type SnapshotSlot } from '../../shared/project/project'
import { definitionOf, type Stage } from '../../shared/stages/stack/stage-list'
import { listOf } from '../../shared/words'
import ActionMenu from '../controls/ActionMenu.vue'
import IconButton from '../controls/IconButton.vue'
import { reuse } from '../stores/reuse'
import { send } from '../stores/send'
import { useViews } from '../stores/views'

const views = useViews()

function stagesOf(stack: readonly Stage[]): string {
  const titles = stack.filter(({ enabled }) => enabled).map(({ type }) => definitionOf(type).title)
  return listOf(titles, 'and') || 'no stage'
}

const isEqual = (first: unknown, second: unknown): boolean => reuse(first, second) === first

const slots = computed(() => {
  const { snapshots, stack, source } = views.document.project
  return SNAPSHOT_SLOTS.map((slot, at) => {
    const [name, key, stored, own] = [slot.toUpperCase(), at + 1, snapshots[slot], snapshots.sources?.[slot]]
    const content = stored && `${own ? sourceName(own) : 'The present source'} with ${stagesOf(stored)}`
    return {
      slot,
      name,
      key,
      content,
      isPresent: isEqual(stored, stack) && isEqual(own ?? source, source),
      title: content
        ? `Snapshot ${name}: ${content}.\nClick or press ${key} to recall it. Shift+click or Shift+${key} stores over it.`
        : `Snapshot ${name} is empty.\nClick or press Shift+${key} to store the source and stack. ${key} then recalls them.`,
    }
  })
})

const stores = computed(() =>
  slots.value.map(({ slot, name, key, content }) => ({
    label: `Store as ${name} (Shift+${key})`,
    detail: content ? `Replaces: ${content}` : 'Empty',
    run: () => send('storeSnapshot', { slot }),
  })),
)

function press(slot: SnapshotSlot, storing: boolean): void {
  void send(storing ? 'storeSnapshot' : 'recallSnapshot', { slot })
}
</script>

<template>
  <div class="snapshots" role="group" aria-label="Snapshots">
    <button
      v-for="{ slot, name, key, content, isPresent, title } in slots"
      :key
      class="button"
      :class="{ primary: isPresent, empty: !content }"
      :aria-label="`Snapshot ${name}`"
      :aria-pressed="isPresent"
      :aria-keyshortcuts="`${key} Shift+${key}`"
      :title
      @click="press(slot, !content || $event.shiftKey)"
    >
      {{ name }}
    </button>
    <ActionMenu :items="stores"><IconButton icon="store" label="Store a snapshot" /></ActionMenu>
  </div>
</template>

<style scoped>
.snapshots {
  display: flex;
  flex: none;
  gap: 2px;
}
.button {
  width: 26px;
  padding: 0;
  font-weight: 600;
}
.empty {
  border: 1px dashed var(--track);
  background: none;
  color: var(--text-dim);
  font-weight: 400;
}
</style>
