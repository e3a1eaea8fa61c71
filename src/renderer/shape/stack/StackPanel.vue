<script setup lang="ts">
import { computed, ref, shallowRef, useTemplateRef, watch } from 'vue'
import { defaultStage, STAGES } from '../../../shared/stages/stack/stage-list'
import { STARTING_POINTS } from '../../../shared/stages/stack/starting-points'
import ActionMenu from '../../controls/ActionMenu.vue'
import AppIcon from '../../controls/AppIcon.vue'
import { afterPlot } from '../../stores/pace'
import { useSelection } from '../../stores/selection'
import { send } from '../../stores/send'
import { useViews } from '../../stores/views'
import { useApplyStages } from '../../stores/apply-stages'
import StageCard from './StageCard.vue'

const views = useViews()
const selection = useSelection()
const stack = shallowRef(views.document.project.stack)
watch(
  () => views.document.project.stack,
  (edited) => afterPlot('stack', () => (stack.value = edited)),
  { flush: 'sync' },
)
const drag = ref<{ from: number; to: number } | null>(null)

/** A card keeps its key, and so the keyboard's focus, when it moves past stages of other types. */
const cards = computed(() =>
  stack.value.map((stage, index) => {
    const earlier = stack.value.slice(0, index).filter(({ type }) => type === stage.type)
    return { stage, key: `${stage.type} ${earlier.length}` }
  }),
)

const additions = STAGES.map(({ type, title, purpose }) => ({
  label: title,
  detail: purpose,
  run(): void {
    selection.stageIndex = stack.value.length
    void send('addStage', { stage: defaultStage(type) })
  },
}))

const applyStages = useApplyStages()
const startingPoints = STARTING_POINTS.map(({ complaint, remedy, stages }) => ({
  label: complaint,
  detail: remedy,
  run: () => applyStages(stages),
}))

async function move(from: number, to: number): Promise<void> {
  if (from === to) return
  const order = [...stack.value.keys()]
  order.splice(to, 0, ...order.splice(from, 1))
  const selected = order.indexOf(selection.stageIndex ?? from)
  await send('moveStage', { from, to })
  selection.stageIndex = selected
}

const head = useTemplateRef('head')

async function remove(index: number): Promise<void> {
  const selected = selection.stageIndex ?? 0
  await send('removeStage', { index })
  if (index < selected) selection.stageIndex = selected - 1
  // The card takes the keyboard's focus with it.
  head.value?.querySelector<HTMLElement>('button:last-of-type')?.focus()
}

function dragOver(event: DragEvent, index: number): void {
  if (!drag.value) return
  event.preventDefault()
  drag.value.to = index
}

function landing(index: number): string | undefined {
  if (drag.value?.to !== index || drag.value.from === index) return undefined
  return index < drag.value.from ? 'before' : 'after'
}
</script>

<template>
  <section class="panel" aria-label="Stack">
    <div ref="head" class="panel-head">
      <h2 class="heading">Stack</h2>
      <ActionMenu :items="startingPoints">
        <button class="button quiet" title="Starting points for common complaints">Start from…</button>
      </ActionMenu>
      <ActionMenu :items="additions">
        <button class="button quiet"><AppIcon name="plus" />Add stage</button>
      </ActionMenu>
    </div>
    <ol @dragend="drag = null">
      <StageCard
        v-for="({ stage, key }, index) in cards"
        :key
        :stage
        :index
        :last="index === stack.length - 1"
        :data-landing="landing(index)"
        @move="move(index, $event)"
        @remove="remove(index)"
        @lift="drag = { from: index, to: index }"
        @dragenter="dragOver($event, index)"
        @dragover="dragOver($event, index)"
        @drop="drag && move(drag.from, index)"
      />
    </ol>
    <p v-if="stack.length === 0" class="empty dim">
      With no stage, the personal set is the original. Choose Start from… or Add stage.
    </p>
  </section>
</template>

<style scoped>
ol {
  overflow-y: auto;
}
ol > :last-child {
  border-bottom: 1px solid var(--border);
}
ol > [data-landing='before'] {
  border-top-color: var(--accent);
}
ol > [data-landing='after'] {
  box-shadow: 0 1px var(--accent);
}
.empty {
  padding: 0 12px;
}
</style>
