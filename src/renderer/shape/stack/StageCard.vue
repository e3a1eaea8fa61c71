<script setup lang="ts">
import { computed } from 'vue'
import { canBeDoubled, type OrderProblem } from '../../../shared/stages/stack/order'
import { defaultStage, definitionOf, type Stage } from '../../../shared/stages/stack/stage-list'
import ActionMenu from '../../controls/ActionMenu.vue'
import AppIcon from '../../controls/AppIcon.vue'
import { explain } from '../../controls/glossary'
import IconButton from '../../controls/IconButton.vue'
import TermText from '../../controls/TermText.vue'
import ToggleSwitch from '../../controls/ToggleSwitch.vue'
import { steady } from '../../plots/steady'
import { useOptimistic } from '../../stores/optimistic'
import { useSelection } from '../../stores/selection'
import { send } from '../../stores/send'
import { useStackEdits } from '../../stores/stack-edits'
import { useViews } from '../../stores/views'
import { editorOf } from './stage-editors'

const props = defineProps<{ stage: Stage; index: number; last: boolean; problem: OrderProblem | null }>()
const emit = defineEmits<{ move: [to: number]; remove: []; lift: [] }>()

const views = useViews()
const stackEdits = useStackEdits()
const selection = useSelection()
const { shown, propose } = useOptimistic(() => props.stage)
const definition = computed(() => definitionOf(shown.value.type))
const terms = computed(() => explain(definition.value.title))
const editor = computed(() => editorOf(shown.value.type))
const open = computed(() => selection.stageIndex === props.index)
const notices = steady(() =>
  (views.focus?.stageNotices[props.index] ?? []).filter((text) => text !== props.problem?.text),
)

function replace(stage: Stage, gesture?: string): void {
  propose(stage, send('replaceStage', { index: props.index, stage, gesture }))
}

const actions = computed(() => [
  { label: 'Move up', disabled: props.index === 0, run: () => emit('move', props.index - 1) },
  { label: 'Move down', disabled: props.last, run: () => emit('move', props.index + 1) },
  {
    label: 'Duplicate',
    disabled: !canBeDoubled(shown.value),
    run: () => stackEdits.duplicate(props.index),
  },
  { label: 'Reset', run: () => replace(defaultStage(shown.value.type)) },
  { label: 'Remove', run: () => emit('remove') },
])
</script>

<template>
  <li :class="{ open, bypassed: !shown.enabled }" :aria-label="definition.title">
    <div class="head" draggable="true" @dragstart="emit('lift')">
      <ToggleSwitch
        :label="`Use ${definition.title}`"
        :value="shown.enabled"
        @change="replace({ ...shown, enabled: $event })"
      />
      <div class="title">
        <button
          class="name ellipsis"
          :aria-expanded="open"
          v-bind="terms"
          :title="terms['data-term'] ? undefined : definition.purpose"
          @click="selection.stageIndex = index"
        >
          {{ definition.title }}
        </button>
        <AppIcon v-if="notices.length > 0" name="warning" class="warning" />
        <span class="summary dim small figures">{{
          shown.enabled ? editor.summarize(shown) : 'Bypassed'
        }}</span>
      </div>
      <ActionMenu :items="actions"
        ><IconButton icon="more" :label="`${definition.title} actions`"
      /></ActionMenu>
    </div>
    <p v-if="problem" class="note misplaced">
      {{ problem.text }}
      <button v-if="problem.remedy === 'move'" class="button" @click="emit('move', problem.undoneBy)">
        Move it
      </button>
      <button v-else class="button" @click="replace({ ...shown, enabled: false })">Bypass it</button>
    </p>
    <div v-if="open" class="body">
      <p v-if="!editor.explainsItself" class="purpose dim small"><TermText :text="definition.purpose" /></p>
      <component :is="editor.component" :stage="shown" @change="replace" />
      <p v-for="notice in notices" :key="notice" class="note"><TermText :text="notice" /></p>
    </div>
  </li>
</template>

<style scoped>
li {
  border-top: 1px solid var(--border);
}
.head {
  display: flex;
  align-items: center;
  gap: 2px;
  height: 31px;
  padding: 0 12px;
}
.head:hover,
.open > .head {
  background: var(--raised);
}
.title {
  position: relative;
  display: flex;
  flex: 1;
  align-items: center;
  gap: 6px;
  min-width: 0;
  height: 100%;
  padding: 0 4px 0 7px;
}
.name {
  outline: none;
  font-weight: 550;
}
/* The summary is no part of the button's name, but a click on it opens the stage too. */
.name::after {
  position: absolute;
  inset: 0;
  content: '';
}
.name:focus-visible::after {
  outline: 2px solid var(--accent);
  outline-offset: -2px;
}
.bypassed .name {
  color: var(--text-dim);
}
.bypassed {
  --slider-fill: var(--text-dim);
}
.warning {
  color: var(--warning);
}
.summary {
  margin-left: auto;
  white-space: nowrap;
}
.body {
  padding: 6px 12px 8px;
}
.purpose {
  margin-bottom: 4px;
}
.note {
  margin-top: 6px;
}
.misplaced {
  margin: 4px 12px 8px;
}
</style>
