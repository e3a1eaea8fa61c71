<script setup lang="ts">
import { computed } from 'vue'
import { LONGEST_SEARCH, type SetFilter } from '../../../shared/ipc/sets-view'
import { countOf } from '../../../shared/words'
import AppIcon from '../../controls/AppIcon.vue'
import IconButton from '../../controls/IconButton.vue'
import SegmentedControl from '../../controls/SegmentedControl.vue'
import { useOptimistic } from '../../stores/optimistic'
import { send } from '../../stores/send'
import { useShell } from '../../stores/shell'
import { useViews } from '../../stores/views'
import SetFolders from './SetFolders.vue'
import SetRows from './SetRows.vue'

const ORDERS = [
  { value: 'name', label: 'Name' },
  { value: 'match', label: 'Fit' },
] as const

const [views, shell] = [useViews(), useShell()]
const { shown: filter, propose } = useOptimistic((): SetFilter => views.sets)

function change(changed: Partial<SetFilter>): void {
  propose({ ...filter.value, ...changed }, send('filterSets', changed))
}

async function testFavourites(): Promise<void> {
  const before = views.test.setupsOpened
  await send('testFavourites')
  if (views.test.setupsOpened > before) shell.workspace = 'Test'
}

const count = computed(() => {
  const { entries, total, isListing } = views.sets
  if (isListing && total === 0) return 'Looking for sets…'
  return `${entries.length < total ? `${entries.length} of ` : ''}${countOf(total, 'set')}`
})

const emptyText = computed(() => {
  const { total, isListing, search, favouritesOnly } = views.sets
  if (total === 0) return isListing ? '' : 'No SOFA or HeSuVi files were found in these folders.'
  if (search.trim() === '') return 'No favourites yet. The star beside a set makes it one.'
  return `No ${favouritesOnly ? 'favourite' : 'set'} matches the search.`
})
</script>

<template>
  <div class="browser">
    <div v-if="views.sets.folders.length === 0" class="stacked inset start">
      <p class="dim">
        Add the folders where you keep SOFA and HeSuVi files. Then step through them while your mix plays,
        matched in loudness.
      </p>
      <button class="button" @click="send('addSetFolder')"><AppIcon name="plus" />Add a folder…</button>
    </div>
    <template v-else>
      <div class="row inset">
        <input
          class="grow"
          type="search"
          aria-label="Search the sets"
          placeholder="Search"
          spellcheck="false"
          :maxlength="LONGEST_SEARCH"
          :value="filter.search"
          @input="change({ search: ($event.target as HTMLInputElement).value })"
          @keydown.down.prevent="send('nextSet')"
          @keydown.up.prevent="send('previousSet')"
        />
        <IconButton
          :icon="filter.favouritesOnly ? 'starred' : 'star'"
          label="Show only favourites"
          :aria-pressed="filter.favouritesOnly"
          @click="change({ favouritesOnly: !filter.favouritesOnly })"
        />
        <SetFolders />
      </div>
      <template v-for="{ id, problem } in views.sets.folders" :key="id">
        <p v-if="problem" class="note inset">{{ problem }}</p>
      </template>
      <SetRows v-if="views.sets.entries.length > 0" />
      <p v-else class="dim inset grow">{{ emptyText }}</p>
      <button v-if="views.test.favourites.length > 1" class="button inset test" @click="testFavourites">
        Test the {{ views.test.favourites.length }} favourites blind
      </button>
      <div class="row foot">
        <span class="dim small figures grow" role="status">{{ count }}</span>
        <SegmentedControl
          v-if="views.ranking.result"
          label="Order of the sets"
          title="Order by name, or by how well the model predicts that each set suits your fit's answers"
          :options="ORDERS"
          :model-value="filter.order"
          @update:model-value="change({ order: $event })"
        />
      </div>
    </template>
  </div>
</template>

<style scoped>
.browser {
  display: flex;
  flex: 1;
  flex-direction: column;
  min-height: 0;
}
.row {
  gap: 4px;
}
.inset {
  margin: 0 12px 8px;
}
.test {
  flex: none;
  justify-content: center;
  margin-top: 8px;
}
.start {
  justify-items: start;
}
input {
  min-width: 0;
  height: var(--control-height);
  padding: 0 4px 0 8px;
  border: 1px solid var(--border);
  border-radius: var(--radius);
  background: var(--field);
}
input::placeholder {
  color: var(--text-dim);
}
.foot {
  flex: none;
  height: 32px;
  padding: 0 12px;
  border-top: 1px solid var(--border);
}
</style>
