<script setup lang="ts">
/** What to do with an export whose target has a command. */
import { DialogDescription } from 'reka-ui'
import { ref, watch } from 'vue'
import { TARGETS } from '../../shared/export/targets'
import { send } from '../stores/send'
import { useViews } from '../stores/views'
import FileDialog from './FileDialog.vue'

const views = useViews()
const open = ref(false)
const copied = ref(false)
watch(
  () => views.exports.request.count,
  () => {
    open.value = views.exports.request.dialog === 'exported'
    copied.value = false
  },
)

async function copy(): Promise<void> {
  await send('copyExportCommand')
  copied.value = true
}
</script>

<template>
  <FileDialog
    v-if="views.exports.written"
    v-model:open="open"
    title="The next step"
    :action="copied ? 'Copied' : 'Copy'"
    done
    @start="copy"
  >
    <DialogDescription>{{ TARGETS[views.exports.written.target].next }}</DialogDescription>
    <p class="dim small">For {{ views.exports.written.files }}:</p>
    <code>{{ views.exports.written.command }}</code>
  </FileDialog>
</template>

<style scoped>
code {
  padding: 6px 8px;
  border: 1px solid var(--border);
  border-radius: 4px;
  background: var(--background);
  font-size: 11px;
  word-break: break-all;
  user-select: all;
}
</style>
