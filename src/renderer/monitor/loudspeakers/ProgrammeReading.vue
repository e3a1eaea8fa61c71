<script setup lang="ts">
/** The choices that a file leaves open. For one that leaves none, it takes no room. */
import { computed } from 'vue'
import { isFileProgramme } from '../../../shared/project/programme'
import { fieldNamesOf } from '../../../shared/render/ambisonics/field'
import { ADM_LAYOUT_NAME, QUADRAPHONIC, standardLayoutsOf } from '../../../shared/render/layouts'
import SelectRow from '../../controls/SelectRow.vue'
import { send } from '../../stores/send'
import { useViews } from '../../stores/views'
import { layoutTitle } from '../layout-title'

const views = useViews()
const streams = computed(() => views.transport.programme?.streams)
const stated = computed(() => {
  const { programme } = views.document.project
  return isFileProgramme(programme) ? programme.layout : undefined
})
const layouts = computed(() => {
  const { id, isOrderAssumed, fileChannels = 0, layout } = views.transport.programme ?? {}
  const fields = id === 'file' && layout !== ADM_LAYOUT_NAME ? fieldNamesOf(fileChannels) : []
  const standard = standardLayoutsOf(fileChannels).map(({ name }) => name)
  const names = [...standard, ...fields, ...(fileChannels === 4 ? [QUADRAPHONIC] : [])]
  if (stated.value === undefined && fields.length === 0 && !(isOrderAssumed && names.length > 1)) return []
  return [
    { value: '', label: 'Automatic' },
    ...[...new Set([...names, stated.value ?? names[0]])].map((value) => ({
      value,
      label: layoutTitle(value),
    })),
  ]
})
</script>

<template>
  <SelectRow
    v-if="streams"
    label="Audio stream"
    caption="Stream"
    :options="streams.titles.map((title, at) => ({ value: String(at), label: `${at}: ${title}` }))"
    :value="String(streams.chosen)"
    @change="send('readProgrammeAs', { stream: Number($event) })"
  />
  <SelectRow
    v-if="layouts.length > 0"
    label="What the file holds"
    caption="File holds"
    :options="layouts"
    :value="stated ?? ''"
    @change="send('readProgrammeAs', { layout: $event || null })"
  />
</template>
