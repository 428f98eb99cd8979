import django.db.models.deletion
import instruments.curvefield
import labsite.fields
import labsite.terms
from django.db import migrations, models


class Migration(migrations.Migration):

    initial = True

    dependencies = [
        ('labsite', '0001_initial'),
    ]

    operations = [
        migrations.CreateModel(
            name='Medium',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('revision', models.PositiveIntegerField(default=0)),
                ('code', models.CharField(help_text="The laboratory's own label, such as PRT-01.", max_length=40, unique=True)),
                ('manufacturer', models.CharField(blank=True, max_length=100)),
                ('model', models.CharField(blank=True, max_length=100)),
                ('serial', models.CharField(blank=True, max_length=100, verbose_name='serial number')),
                ('retired', models.BooleanField(default=False, help_text='It is no longer offered for new jobs. Its records stay.')),
                ('kind', models.CharField(choices=[('bath', 'Stirred liquid bath'), ('ice', 'Ice bath')], default='bath', max_length=20)),
                ('fluid', models.CharField(help_text='For example: silicone oil. Certificates name it.', max_length=100)),
            ],
            options={
                'verbose_name': 'bath',
                'ordering': ['code'],
                'abstract': False,
            },
        ),
        migrations.CreateModel(
            name='Meter',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('revision', models.PositiveIntegerField(default=0)),
                ('code', models.CharField(help_text="The laboratory's own label, such as PRT-01.", max_length=40, unique=True)),
                ('manufacturer', models.CharField(blank=True, max_length=100)),
                ('model', models.CharField(blank=True, max_length=100)),
                ('serial', models.CharField(blank=True, max_length=100, verbose_name='serial number')),
                ('retired', models.BooleanField(default=False, help_text='It is no longer offered for new jobs. Its records stay.')),
                ('resolution', labsite.fields.NumberField(validators=[labsite.fields.positive], verbose_name='resolution (Ω)')),
                ('current_ma', labsite.fields.NumberField(validators=[labsite.fields.positive], verbose_name='measuring current (mA)')),
                ('reverses_current', models.BooleanField(default=False, help_text='Otherwise each point is read with the current in both directions.', verbose_name='it reverses the current itself, or uses AC')),
                ('temperature_coefficient', labsite.terms.TermField(blank=True, null=True)),
                ('drift_percent_of_reading', labsite.fields.NumberField(blank=True, null=True, validators=[labsite.fields.not_negative], verbose_name='drift (% of reading)')),
                ('drift_percent_of_range', labsite.fields.NumberField(blank=True, null=True, validators=[labsite.fields.not_negative], verbose_name='drift (% of range)')),
                ('full_range', labsite.fields.NumberField(blank=True, null=True, validators=[labsite.fields.positive], verbose_name='range (Ω)')),
            ],
            options={
                'ordering': ['code'],
                'abstract': False,
            },
        ),
        migrations.CreateModel(
            name='Reference',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('revision', models.PositiveIntegerField(default=0)),
                ('code', models.CharField(help_text="The laboratory's own label, such as PRT-01.", max_length=40, unique=True)),
                ('manufacturer', models.CharField(blank=True, max_length=100)),
                ('model', models.CharField(blank=True, max_length=100)),
                ('serial', models.CharField(blank=True, max_length=100, verbose_name='serial number')),
                ('retired', models.BooleanField(default=False, help_text='It is no longer offered for new jobs. Its records stay.')),
                ('kind', models.CharField(choices=[('prt', 'Industrial PRT'), ('sprt', 'SPRT')], default='prt', max_length=20)),
                ('dissipation_w_per_k', labsite.fields.NumberField(blank=True, help_text="With it, self-heating follows from the meter's current. 35 mW/K is 0.035.", null=True, validators=[labsite.fields.positive], verbose_name='dissipation constant (W/K)')),
                ('self_heating', labsite.terms.TermField(blank=True, help_text='Used without a dissipation constant.', null=True, verbose_name='self-heating')),
                ('interpolation', labsite.terms.TermField(blank=True, null=True)),
                ('hysteresis', labsite.terms.TermField(blank=True, null=True)),
                ('stem_conduction', labsite.terms.TermField(blank=True, null=True)),
                ('drift', labsite.terms.TermField(blank=True, help_text='Used until the history has three entries, or if the method says so.', null=True, verbose_name='stated drift')),
            ],
            options={
                'ordering': ['code'],
                'abstract': False,
            },
        ),
        migrations.CreateModel(
            name='Item',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('revision', models.PositiveIntegerField(default=0)),
                ('kind', models.CharField(choices=[('digital', 'Digital thermometer')], default='digital', max_length=20)),
                ('manufacturer', models.CharField(blank=True, max_length=100)),
                ('model', models.CharField(blank=True, max_length=100)),
                ('serial', models.CharField(help_text='If it has none, the label that you put on it.', max_length=100, verbose_name='serial number')),
                ('tag', models.CharField(blank=True, max_length=100, verbose_name="customer's own label")),
                ('sensor', models.CharField(blank=True, choices=[('platinum', 'Platinum resistance'), ('thermistor', 'Thermistor'), ('thermocouple', 'Thermocouple')], help_text='Leave it empty if it is not known.', max_length=20)),
                ('unit', models.CharField(choices=[('degC', '°C'), ('K', 'K'), ('degF', '°F')], default='degC', max_length=10, verbose_name='display unit')),
                ('resolution', labsite.fields.NumberField(help_text="One step of the last digit, in the display's unit.", validators=[labsite.fields.positive])),
                ('stem_diameter_mm', labsite.fields.NumberField(blank=True, null=True, validators=[labsite.fields.positive], verbose_name='stem diameter (mm)')),
                ('sensor_length_mm', labsite.fields.NumberField(blank=True, null=True, validators=[labsite.fields.positive], verbose_name='sensor length (mm)')),
                ('customer', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='items', to='labsite.customer')),
            ],
            options={
                'ordering': ['-pk'],
            },
        ),
        migrations.CreateModel(
            name='Characterisation',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('revision', models.PositiveIntegerField(default=0)),
                ('voided_at', models.DateTimeField(blank=True, editable=False, null=True)),
                ('void_reason', models.CharField(blank=True, editable=False, max_length=500)),
                ('date', models.DateField(validators=[labsite.fields.not_in_future])),
                ('report', models.CharField(blank=True, help_text='Its number and who made it.', max_length=200)),
                ('working_zone', models.CharField(blank=True, help_text='Where in the bath the values hold.', max_length=200)),
                ('rows', labsite.fields.RowsField(default=list, help_text="Half-widths: for a full spread of 0.04 K, enter 0.02. The rows set the bath's range.", verbose_name='stability and uniformity')),
                ('file', models.ForeignKey(blank=True, null=True, on_delete=django.db.models.deletion.PROTECT, related_name='+', to='labsite.storedfile', verbose_name='original file')),
                ('medium', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='characterisations', to='instruments.medium', verbose_name='bath')),
            ],
            options={
                'verbose_name': 'characterisation',
                'ordering': ['-date', '-pk'],
                'abstract': False,
            },
        ),
        migrations.CreateModel(
            name='MeterCertificate',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('revision', models.PositiveIntegerField(default=0)),
                ('voided_at', models.DateTimeField(blank=True, editable=False, null=True)),
                ('void_reason', models.CharField(blank=True, editable=False, max_length=500)),
                ('issuer', models.CharField(max_length=200, verbose_name='issued by')),
                ('number', models.CharField(max_length=100, verbose_name='certificate number')),
                ('date', models.DateField(validators=[labsite.fields.not_in_future], verbose_name='calibrated on')),
                ('valid_until', models.DateField(blank=True, help_text='Left empty, it follows the usual interval for this kind.')),
                ('k', labsite.fields.NumberField(default=2.0, validators=[labsite.fields.coverage_factor], verbose_name='coverage factor k')),
                ('ambient_c', labsite.fields.NumberField(default=23.0, verbose_name='calibrated at an ambient of (°C)')),
                ('rows', labsite.fields.RowsField(default=list, help_text="The correction is what is added to the meter's reading. U is the expanded uncertainty.", verbose_name='table of points')),
                ('file', models.ForeignKey(blank=True, null=True, on_delete=django.db.models.deletion.PROTECT, related_name='+', to='labsite.storedfile', verbose_name='original file')),
                ('meter', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='certificates', to='instruments.meter')),
            ],
            options={
                'verbose_name': 'certificate',
                'ordering': ['-date', '-pk'],
                'abstract': False,
            },
        ),
        migrations.CreateModel(
            name='Check',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('revision', models.PositiveIntegerField(default=0)),
                ('voided_at', models.DateTimeField(blank=True, editable=False, null=True)),
                ('void_reason', models.CharField(blank=True, editable=False, max_length=500)),
                ('date', models.DateField(validators=[labsite.fields.not_in_future])),
                ('rtpw_ohm', labsite.fields.NumberField(validators=[labsite.fields.positive], verbose_name='R(0.01 °C) (Ω)')),
                ('source', models.CharField(choices=[('cell', 'Own water cell'), ('outside', 'Outside calibration')], default='cell', max_length=10, verbose_name='measured in')),
                ('u_ohm', labsite.fields.NumberField(help_text='For k = 1.', validators=[labsite.fields.positive], verbose_name='standard uncertainty (Ω)')),
                ('note', models.CharField(blank=True, max_length=300)),
                ('reference', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='checks', to='instruments.reference')),
            ],
            options={
                'verbose_name': 'check',
                'ordering': ['-date', '-pk'],
                'abstract': False,
            },
        ),
        migrations.CreateModel(
            name='Adoption',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('revision', models.PositiveIntegerField(default=0)),
                ('voided_at', models.DateTimeField(blank=True, editable=False, null=True)),
                ('void_reason', models.CharField(blank=True, editable=False, max_length=500)),
                ('date', models.DateField(validators=[labsite.fields.not_in_future])),
                ('rtpw_ohm', labsite.fields.NumberField(validators=[labsite.fields.positive], verbose_name='R(0.01 °C) (Ω)')),
                ('reason', models.CharField(max_length=300)),
                ('reference', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='adoptions', to='instruments.reference')),
            ],
            options={
                'verbose_name': 'adopted R(0.01 °C)',
                'ordering': ['-date', '-pk'],
                'abstract': False,
            },
        ),
        migrations.CreateModel(
            name='ReferenceCertificate',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('revision', models.PositiveIntegerField(default=0)),
                ('voided_at', models.DateTimeField(blank=True, editable=False, null=True)),
                ('void_reason', models.CharField(blank=True, editable=False, max_length=500)),
                ('issuer', models.CharField(max_length=200, verbose_name='issued by')),
                ('number', models.CharField(max_length=100, verbose_name='certificate number')),
                ('date', models.DateField(validators=[labsite.fields.not_in_future], verbose_name='calibrated on')),
                ('valid_until', models.DateField(blank=True, help_text='Left empty, it follows the usual interval for this kind.')),
                ('k', labsite.fields.NumberField(default=2.0, validators=[labsite.fields.coverage_factor], verbose_name='coverage factor k')),
                ('coefficients', instruments.curvefield.CurveField()),
                ('min_c', labsite.fields.NumberField(verbose_name='valid from (°C)')),
                ('max_c', labsite.fields.NumberField(verbose_name='valid to (°C)')),
                ('u_rtpw_ohm', labsite.fields.NumberField(blank=True, help_text='For the drift history. Left empty, the U of the row nearest the water point is converted.', null=True, validators=[labsite.fields.positive], verbose_name='standard uncertainty of R(0.01 °C) (Ω)')),
                ('rows', labsite.fields.RowsField(default=list, help_text='U is the expanded uncertainty in kelvin: 13 mK is 0.013. You can paste from a spreadsheet.', verbose_name='table of points')),
                ('kept_because', models.CharField(blank=True, help_text='Only if the coefficients miss the table and you have checked both against the original.', max_length=300, verbose_name='reason to keep rows that disagree')),
                ('file', models.ForeignKey(blank=True, null=True, on_delete=django.db.models.deletion.PROTECT, related_name='+', to='labsite.storedfile', verbose_name='original file')),
                ('reference', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='certificates', to='instruments.reference')),
            ],
            options={
                'verbose_name': 'certificate',
                'ordering': ['-date', '-pk'],
                'abstract': False,
            },
        ),
    ]
