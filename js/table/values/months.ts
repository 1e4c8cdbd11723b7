/** English, German, French, Spanish, Italian, Portuguese and Dutch, without accents. */
const MONTHS = [
  "january januar janner janvier enero gennaio janeiro januari",
  "february februar fevrier febrero febbraio fevereiro februari",
  "march marz mrz mars marzo marco maart mrt",
  "april avril abril aprile",
  "may mai mayo maggio maio mei",
  "june juni juin junio giugno junho",
  "july juli juillet julio luglio julho",
  "august aout agosto augustus",
  "september septembre septiembre settembre setembro",
  "october oktober octobre octubre ottobre outubro",
  "november novembre noviembre novembro",
  "december dezember decembre diciembre dicembre dezembro",
];

/** Every name, and every abbreviation of three letters or more. */
const BY_NAME = new Map<string, number>();
MONTHS.forEach((names, at) => {
  for (const name of names.split(" ")) {
    for (let length = 3; length <= name.length; length++) BY_NAME.set(name.slice(0, length), at + 1);
  }
});
BY_NAME.delete("jui");

/** From 1 for January; NaN for a word that names no month. */
export function monthOf(word: string): number {
  const lower = word.toLowerCase();
  return BY_NAME.get(lower) ?? BY_NAME.get(lower.normalize("NFD").replace(/[\p{M}.]/gu, "")) ?? Number.NaN;
}
