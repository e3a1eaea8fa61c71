<script setup lang="ts">
import AppIcon from '../controls/AppIcon.vue'
import ActionMenu from '../controls/ActionMenu.vue'
import { explain } from '../controls/glossary'
import IconButton from '../controls/IconButton.vue'
import PopoverPanel from '../controls/PopoverPanel.vue'
import ReadingChoice from '../controls/ReadingChoice.vue'
import TermText from '../controls/TermText.vue'
import { formatDirections } from '../plots/format'
import { send } from '../stores/send'
import { useViews } from '../stores/views'
import SourceWarning from './SourceWarning.vue'

const views = useViews()
const OTHER_WAYS = [
  { label: 'Open a project…', run: () => send('open', { kind: 'project' }) },
  { label: 'Use the bundled MIT KEMAR', run: () => send('useBundledSource') },
]
</script>

<template>
  <section aria-label="Source">
    <div class="panel-head">
      <h2 class="heading">Source</h2>
      <button
        class="button quiet browse"
        title="Show or hide your folders of sets"
        :aria-pressed="views.sets.isOpen"
        @click="send('toggleSetBrowser')"
      >
        <AppIcon name="list" />Browse
      </button>
      <button class="button quiet" v-bind="explain('HRTF')" @click="send('open', { kind: 'source' })">
        <AppIcon name="folder" />Open HRTF…
      </button>
      <ActionMenu :items="OTHER_WAYS"><IconButton icon="more" label="Other sources" /></ActionMenu>
    </div>
    <div class="body">
      <div class="title">
        <p class="name ellipsis grow" :title="views.source.name">{{ views.source.name }}</p>
        <IconButton
          v-if="views.sets.present"
          :icon="views.sets.present.isFavourite ? 'starred' : 'star'"
          label="Favourite"
          :aria-pressed="views.sets.present.isFavourite"
          @click="send('toggleFavouriteSet')"
        />
        <template v-if="views.sets.folders.length > 0">
          <IconButton
            icon="left"
            label="Previous set"
            title="Previous set ([)"
            aria-keyshortcuts="["
            @click="send('previousSet')"
          />
          <IconButton
            icon="right"
            label="Next set"
            title="Next set (])"
            aria-keyshortcuts="]"
            @click="send('nextSet')"
          />
        </template>
        <PopoverPanel v-if="views.source.status === 'ready'">
          <template #trigger><IconButton icon="info" label="Convention and licence" /></template>
          <h3 class="heading">Convention</h3>
          <p class="fact">{{ views.source.convention }}</p>
          <h3 class="heading">Licence</h3>
          <p class="fact">{{ views.source.license || 'The file states none.' }}</p>
        </PopoverPanel>
      </div>
      <template v-if="views.source.status === 'ready'">
        <p class="dim small">
          <TermText
            :text="`${formatDirections(views.source.directions.length)} · ${views.source.taps} taps · ${views.source.sampleRateHz / 1000} kHz`"
          />
        </p>
        <div v-for="{ key, value, choices, text } in views.source.assumptions" :key class="assumption">
          <ReadingChoice :name="key" :value :choices @change="send('setSourceReading', $event)" />
          <p class="dim small">{{ text }}</p>
        </div>
        <SourceWarning v-for="warning in views.source.warnings" :key="warning" :warning />
      </template>
      <p v-else-if="views.source.status === 'loading'" class="dim small" role="status">Loading…</p>
      <template v-else>
        <p class="note error" role="alert">{{ views.source.reason }}</p>
        <button class="button locate" @click="send('locateSource')">Locate the source…</button>
      </template>
    </div>
  </section>
</template>

<style scoped>
section {
  background: var(--panel);
}
.body {
  max-height: 24vh;
  margin-top: -4px;
  padding: 0 12px 10px;
  overflow-y: auto;
}
.title {
  display: flex;
  align-items: center;
  height: var(--control-height);
}
.button.browse[aria-pressed='true'] {
  color: var(--accent);
}
.name {
  font-size: 13px;
  font-weight: 600;
}
.assumption,
.note,
.locate {
  margin-top: 6px;
}
.fact {
  overflow-wrap: anywhere;
  user-select: text;
}
</style>
