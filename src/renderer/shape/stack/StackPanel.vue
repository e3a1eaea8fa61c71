<script setup lang="ts">
import { computed, ref, shallowRef, useTemplateRef, watch } from 'vue'
import { isRepeated } from '../../../shared/stages/stack/baked-stages'
import { orderProblems } from '../../../shared/stages/stack/order'
import { defaultStage, definitionOf, STAGES } from '../../../shared/stages/stack/stage-list'
import { startFrom, STARTING_POINTS } from '../../../shared/stages/stack/starting-points'
import { listOf } from '../../../shared/words'
import ActionMenu from '../../controls/ActionMenu.vue'
import AppIcon from '../../controls/AppIcon.vue'
import IconButton from '../../controls/IconButton.vue'
import PopoverPanel from '../../controls/PopoverPanel.vue'
import { steady } from '../../plots/steady'
import { afterPlot } from '../../stores/pace'
import { useSelection } from '../../stores/selection'
import { send } from '../../stores/send'
import { useStackEdits } from '../../stores/stack-edits'
import { useViews } from '../../stores/views'
import PresetList from './PresetList.vue'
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

const problems = steady(() => orderProblems(stack.value))

/** The stages that act on an export which has them already. */
const repeated = computed(() => {
  const baked = views.source.status === 'ready' ? views.source.bakedStages : []
  const indices = [...stack.value.keys()].filter((index) => isRepeated(stack.value[index], baked))
  const titles = new Set(indices.map((index) => definitionOf(stack.value[index].type).title))
  return { indices, titles: listOf([...titles], 'and') }
})

const stackEdits = useStackEdits()
const additions = STAGES.map(({ type, title, purpose }) => ({
  label: title,
  detail: purpose,
  run: () => stackEdits.add(defaultStage(type)),
}))

const changes = steady(() => STARTING_POINTS.map((point) => startFrom(stack.value, point).changes))
const startingPoints = computed(() =>
  STARTING_POINTS.map((point, at) => ({
    label: point.complaint,
    detail: changes.value[at],
    run: () => stackEdits.startFrom(point),
  })),
)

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
  head.value?.querySelector<HTMLElement>('.add')?.focus()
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
        <button class="button quiet add"><AppIcon name="plus" />Add stage</button>
      </ActionMenu>
      <PopoverPanel v-model:open="stackEdits.showsPresets">
        <template #trigger><IconButton icon="bookmark" label="Stack presets" /></template>
        <PresetList />
      </PopoverPanel>
    </div>
    <p v-if="repeated.indices.length > 0" class="note repeated" role="status">
      This set is an Auricle export with {{ repeated.titles }} in it, which the stack now applies a second
      time.
      <button class="button" @click="send('bypassStages', { indices: repeated.indices })">
        Bypass {{ repeated.indices.length > 1 ? 'those stages' : 'that stage' }}
      </button>
    </p>
    <ol @dragend="drag = null">
      <StageCard
        v-for="({ stage, key }, index) in cards"
        :key
        :stage
        :index
        :last="index === stack.length - 1"
        :problem="problems[index]"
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
.panel-head {
  gap: 0;
}
.repeated {
  margin: 0 12px 8px;
}
.empty {
  padding: 0 12px;
}
</style>
