# Draws the CSV files that paper_study and spin_study write.
set datafile separator ","
set key autotitle columnhead
set grid linecolor rgb "#dddddd" linetype 1
set style data lines
set linetype 1 linecolor rgb "#d55e00" linewidth 2.5
set linetype 2 linecolor rgb "#0072b2" linewidth 2.5
set linetype 3 linecolor rgb "#009e73" linewidth 2.5
set linetype 4 linecolor rgb "#000000" linewidth 1.5
set terminal pngcairo size 1200,480 font "sans,12"
set logscale y
set format y "10^{%T}"
set key bottom right

set output "flux_errors.png"
set multiplot layout 1,2
set xlabel "v"
set xrange [0:0.41]
set title "Relative error of the flux"
set yrange [1e-14:1]
set key top left Left reverse
plot "flux_errors.csv" using 1:2 title "Taylor flux, 5.5PN", \
     "" using 1:4 title "ρ-waveform, 5.5PN", \
     "" using 1:3 linetype 4 dashtype 2 title "ρ-flux, 5.5PN", \
     "" using 1:5 linetype 3 title "Taylor, 22PN with horizon"
set title "Relative difference of ρ-flux from ρ-waveform"
plot "flux_errors.csv" using 1:6 linetype 2 notitle
unset multiplot

set output "dephasing.png"
set multiplot layout 1,2
set xlabel "months"
set ylabel "|dephasing of h_{22}| (rad)"
set xrange [0:24]
set xtics 4
set yrange [1e-8:1e4]
set ytics 100
do for [n = 1:2] {
    set title n == 1 ? "System I: 10^5 + 10 solar masses, from r_0 = 29.34 M" \
                     : "System II: 10^6 + 10 solar masses, from r_0 = 10.6 M"
    if (n == 1) { set key top left; set label 1 "22PN stays below this range" at 12, 1e-7 center textcolor linetype 3 }
    if (n == 2) { unset key; unset label 1 }
    plot sprintf("dephasing_%d.csv", n) using 1:(abs($2)) title "Taylor flux, 5.5PN", \
         "" using 1:(abs($3)) title "ρ-waveform, 5.5PN", \
         "" using 1:(abs($4)) title "Taylor, 22PN with horizon"
}
unset multiplot

set output "order_errors.png"
set title "Relative error of the flux to infinity: Taylor (solid) and factorized (dashed)"
set xlabel "PN order"
unset ylabel
set xrange [0:22]
set xtics 2
set yrange [1e-17:10]
set key bottom left
plot for [n = 1:3] "order_errors.csv" using 1:2*n with linespoints linetype n pointtype 7 \
         title "r_0 = ".word("6 10 30", n)." M", \
     for [n = 1:3] "" using 1:2*n+1 linetype n dashtype 2 notitle

set terminal pngcairo size 1200,400 font "sans,12"
set output "waveform.png"
set title "The last half hour before the ISCO: 10^6 + 10 solar masses at 1 Gpc, θ = 1.1"
unset logscale y
set format y "%g"
set xlabel "t (s)"
set ylabel "strain / 10^{-22}"
set xrange [0:1800]
set xtics 300
set ytics 0.5
set yrange [*:*]
set key outside right center
plot "waveform.csv" using 1:($2 * 1e22) title "h_+", "" using 1:($3 * 1e22) title "h_×"

set output "spin.png"
set multiplot layout 1,2
set linetype 5 linecolor rgb "#cc79a7" linewidth 2.5
spins = "-0.9 0 0.5 0.9 0.99"
only(n, y) = $1 == word(spins, n) ? y : NaN
set title "Flux to infinity over (32/5) v^{10}, down to each ISCO"
set xlabel "r_0 / M"
unset ylabel
set xrange [1:10]
set xtics autofreq
set ytics autofreq
set key inside bottom right
plot for [n = 1:5] "spin_effects.csv" using 2:(only(n, $3)) linetype n title "a = ".word(spins, n)
set title "Inspiral of 10 solar masses into 10^6"
set xlabel "years"
set ylabel "r_0 / M"
set xrange [0:*]
unset key
plot for [n = 1:5] "spin_effects.csv" using 4:(only(n, $2)) linetype n
unset multiplot

set output "memory_and_spectrum.png"
set multiplot layout 1,2
set title "h_+ with memory: 10^6 + 10^3 solar masses, a = 0.9, θ = 1.5"
set xlabel "hours"
set ylabel "strain at 1 Gpc / 10^{-20}"
set key top left
plot "memory.csv" using 1:($2 * 1e20) linetype 2 linewidth 0.5 title "h_+", "" using 1:($3 * 1e20) linetype 1 title "its memory"
set title "Its spectrum, with every harmonic"
set xlabel "f (Hz)"
set ylabel "|transform of h_+| (s)"
set logscale xy
set format y "10^{%T}"
set xrange [1.5e-3:0.1]
set yrange [1e-20:*]
unset key
plot "spectrum.csv" using 1:2 linetype 2 linewidth 0.7
unset multiplot
