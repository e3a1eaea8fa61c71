<script setup lang="ts">
import { STARTING_POINTS } from '../../shared/stages/stack/starting-points'
import ActionMenu from '../controls/ActionMenu.vue'
import AppIcon from '../controls/AppIcon.vue'
import IconButton from '../controls/IconButton.vue'
import { useFirstMinute } from '../stores/first-minute'
import { send } from '../stores/send'
import { useShell } from '../stores/shell'
import { useStackEdits } from '../stores/stack-edits'
import { focusWorkspaceTab } from './workspace-focus'

const shell = useShell()
const firstMinute = useFirstMinute()
const stackEdits = useStackEdits()
const complaints = STARTING_POINTS.map((point) => ({
  label: point.complaint,
  run: () => stackEdits.startFrom(point),
}))

function goToFit(): void {
  shell.workspace = 'Fit'
  focusWorkspaceTab('Fit')
}

function close(): void {
  firstMinute.offersWaysOn = false
  focusWorkspaceTab('Shape')
}
</script>

<template>
  <section class="row ways" aria-label="Where to begin">
    <p class="ellipsis"><strong>Everyone's ears differ.</strong> To make the sound yours:</p>
    <button class="button primary" @click="goToFit">Fit it by listening, in ten minutes</button>
    <ActionMenu :items="complaints">
      <button class="button">Mend what sounds wrong<AppIcon name="down" /></button>
    </ActionMenu>
    <button class="button" title="A SOFA or HeSuVi file" @click="send('open', { kind: 'source' })">
      Open my own file…
    </button>
    <button class="button quiet guide" @click="shell.overlay = 'guide'">Read the guide</button>
    <IconButton icon="close" label="Close these suggestions" @click="close" />
  </section>
</template>

<style scoped>
.ways {
  padding: 6px 8px 6px 12px;
  border-top: 1px solid var(--accent);
  background: color-mix(in srgb, var(--accent) 10%, var(--panel));
}
strong {
  font-weight: 600;
}
.guide {
  margin-left: auto;
}
</style>
