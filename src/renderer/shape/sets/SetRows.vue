<script setup lang="ts">
/** Only the rows in view are in the page. The list is one stop for Tab, and its keys act on the set that is playing. */
import { computed, onMounted, onUnmounted, ref, useId, useTemplateRef, watch } from 'vue'
import type { SetEntry } from '../../../shared/ipc/sets-view'
import AppIcon from '../../controls/AppIcon.vue'
import { send } from '../../stores/send'
import { useViews } from '../../stores/views'

const ROW_PX = 38
const SPARE_ROWS = 8

const views = useViews()
const list = useTemplateRef<HTMLElement>('list')
const prefix = useId()
const [scrolledPx, heightPx] = [ref(0), ref(0)]

const chosenId = computed(() => views.sets.pendingId ?? views.sets.present?.id)
const chosenPlace = computed(() => views.sets.entries.findIndex(({ id }) => id === chosenId.value))
const rows = computed(() => {
  const first = Math.max(0, Math.floor(scrolledPx.value / ROW_PX) - SPARE_ROWS)
  const end = Math.ceil((scrolledPx.value + heightPx.value) / ROW_PX) + SPARE_ROWS
  return views.sets.entries.slice(first, end).map((entry, at) => ({ entry, place: first + at }))
})
const activeRow = computed(() =>
  rows.value.some(({ place }) => place === chosenPlace.value) ? `${prefix}-${chosenId.value}` : undefined,
)

function reasonOf({ problem, match }: SetEntry): string | undefined {
  return problem ?? (typeof match === 'string' ? `Not ranked. ${match}` : undefined)
}

function placeOf({ folder, format }: SetEntry): string {
  return format === 'SOFA' ? folder : `${folder} · ${format}`
}

function showChosen(): void {
  if (!list.value || chosenPlace.value < 0) return
  const topPx = chosenPlace.value * ROW_PX
  const { scrollTop, clientHeight } = list.value
  list.value.scrollTop = Math.min(topPx, Math.max(scrollTop, topPx + ROW_PX - clientHeight))
}

function actOnChosen(intent: 'toggleFavouriteSet' | 'compareSet'): void {
  if (chosenId.value) void send(intent, { id: chosenId.value })
}

function playEnd(end: 0 | -1): void {
  const entry = views.sets.entries.filter(({ problem }) => !problem).at(end)
  if (entry) void send('auditionSet', { id: entry.id })
}

const observer = new ResizeObserver(([{ contentRect }]) => (heightPx.value = contentRect.height))
onMounted(() => {
  if (list.value) observer.observe(list.value)
  showChosen()
})
onUnmounted(() => observer.disconnect())
watch(chosenId, showChosen, { flush: 'post' })
watch(
  [(): string => views.sets.search, (): string => views.sets.order, (): boolean => views.sets.favouritesOnly],
  () => list.value?.scrollTo(0, 0),
  { flush: 'post' },
)
</script>

<template>
  <div
    ref="list"
    class="rows"
    role="listbox"
    tabindex="0"
    aria-label="Sets"
    aria-description="Up and Down play the sets. F makes one a favourite, and C sends it to Compare."
    :aria-activedescendant="activeRow"
    @scroll="scrolledPx = list?.scrollTop ?? 0"
    @keydown.down.prevent="send('nextSet')"
    @keydown.up.prevent="send('previousSet')"
    @keydown.home.prevent="playEnd(0)"
    @keydown.end.prevent="playEnd(-1)"
    @keydown.f.exact.stop="actOnChosen('toggleFavouriteSet')"
    @keydown.c.exact.stop="actOnChosen('compareSet')"
  >
    <div class="all" :style="{ height: `${views.sets.entries.length * ROW_PX}px` }">
      <div
        v-for="{ entry, place } in rows"
        :id="`${prefix}-${entry.id}`"
        :key="entry.id"
        class="row set"
        :class="{ present: entry.id === views.sets.present?.id, bad: entry.problem }"
        :style="{ top: `${place * ROW_PX}px`, height: `${ROW_PX}px` }"
        role="option"
        :aria-selected="entry.id === chosenId"
        :aria-posinset="place + 1"
        :aria-setsize="views.sets.entries.length"
        :title="[entry.name, placeOf(entry), reasonOf(entry)].filter(Boolean).join('\n')"
        @click="send('auditionSet', { id: entry.id })"
      >
        <div class="grow text">
          <p class="name ellipsis">{{ entry.name }}</p>
          <p class="detail small ellipsis">{{ reasonOf(entry) ?? placeOf(entry) }}</p>
        </div>
        <AppIcon v-if="entry.problem" class="fault" name="warning" />
        <span
          v-else
          class="action small"
          :class="{ on: entry.id === views.sets.comparedId }"
          :aria-hidden="entry.id !== views.sets.comparedId"
          :title="
            entry.id === views.sets.comparedId
              ? 'Stop comparing'
              : 'Plot it beside the source, and hear it as Other (C)'
          "
          @click.stop="
            entry.id === views.sets.comparedId ? send('stopComparing') : send('compareSet', { id: entry.id })
          "
          >{{ entry.id === views.sets.comparedId ? 'Other' : 'Compare' }}</span
        >
        <span v-if="typeof entry.match === 'number'" class="figures">{{ entry.match.toFixed(2) }}×</span>
        <span
          class="action star"
          :class="{ on: entry.isFavourite }"
          role="img"
          :aria-hidden="!entry.isFavourite"
          title="Favourite (F)"
          @click.stop="send('toggleFavouriteSet', { id: entry.id })"
          ><AppIcon :name="entry.isFavourite ? 'starred' : 'star'"
        /></span>
      </div>
    </div>
  </div>
</template>

<style scoped>
.rows {
  flex: 1;
  min-height: 76px;
  overflow-y: auto;
  border-top: 1px solid var(--border);
  contain: strict;
}
.all {
  position: relative;
}
.set {
  position: absolute;
  inset-inline: 0;
  gap: 4px;
  padding: 0 6px 0 10px;
  border-left: 2px solid transparent;
}
.set:hover {
  background: var(--raised);
}
.set[aria-selected='true'] {
  background: var(--hover);
}
.set.present {
  border-color: var(--accent);
}
.present .name {
  color: var(--accent);
  font-weight: 600;
}
.text {
  min-width: 0;
  line-height: 1.3;
}
.detail,
.bad .name,
.action {
  color: var(--text-dim);
}
.bad .detail,
.fault {
  color: var(--danger);
}
.action {
  display: grid;
  flex: none;
  place-items: center;
  height: var(--control-height);
  padding: 0 5px;
  border-radius: var(--radius);
}
.action:hover {
  background: var(--track);
  color: var(--text);
}
.action.on {
  color: var(--accent);
}
.set:not(:hover) .action:not(.on, .star) {
  display: none;
}
.set:not(:hover, [aria-selected='true']) .star:not(.on) {
  opacity: 0.45;
}
</style>
