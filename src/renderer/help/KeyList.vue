<script setup lang="ts">
import { commandsIn, idOf } from '../../shared/ipc/command'
import { menusOf } from '../../shared/ipc/commands'
import { shortcutOf } from '../shell/shortcut'
import { useViews } from '../stores/views'

const menus = menusOf(useViews()).map(({ label, items }) => ({
  label,
  rows: commandsIn(items).flatMap((command) =>
    command.key ? { key: shortcutOf(command.key), does: idOf(command) } : [],
  ),
}))
</script>

<template>
  <h1>Keys</h1>
  <p>
    Letters, digits and Space work anywhere but in a field that you are typing in, a dialog or a blind trial.
    Sliders and number fields have <a href="#docs/guide.md#keys-and-sliders">keys of their own</a>, and so has
    <a href="#docs/fit.md#the-steps">the guided fit</a>.
  </p>
  <div class="menus">
    <table v-for="{ label, rows } in menus" :key="label">
      <caption class="heading">
        {{
          label
        }}
      </caption>
      <tbody>
        <tr v-for="{ key, does } in rows" :key>
          <th scope="row">
            <kbd>{{ key }}</kbd>
          </th>
          <td>{{ does }}</td>
        </tr>
      </tbody>
    </table>
  </div>
</template>

<style scoped>
.menus {
  columns: 2;
  gap: 32px;
}
.menus table {
  margin: 0 0 16px;
  break-inside: avoid;
}
caption {
  text-align: left;
}
th {
  width: 110px;
}
</style>
