import django.contrib.auth.validators
import django.db.models.deletion
import django.utils.timezone
import labsite.models.laboratory
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):

    initial = True

    dependencies = [
    ]

    operations = [
        migrations.CreateModel(
            name='User',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('password', models.CharField(max_length=128, verbose_name='password')),
                ('last_login', models.DateTimeField(blank=True, null=True, verbose_name='last login')),
                ('revision', models.PositiveIntegerField(default=0)),
                ('username', models.CharField(max_length=150, unique=True, validators=[django.contrib.auth.validators.UnicodeUsernameValidator()], verbose_name='user name')),
                ('full_name', models.CharField(help_text='As it should appear on certificates.', max_length=200, verbose_name='full name')),
                ('position', models.CharField(blank=True, help_text='For example: Technical manager.', max_length=200, verbose_name='position')),
                ('email', models.EmailField(blank=True, max_length=254, verbose_name='email')),
                ('role', models.CharField(choices=[('technician', 'Technician'), ('manager', 'Manager'), ('customer', 'Customer'), ('auditor', 'Auditor')], help_text='Technicians record. Managers also approve and set up. Auditors read everything and change nothing.', max_length=20, verbose_name='role')),
                ('language', models.CharField(blank=True, choices=[('en', 'English'), ('es', 'Español')], editable=False, max_length=5, verbose_name='language')),
                ('is_active', models.BooleanField(default=True, verbose_name='may sign in')),
            ],
            options={
                'verbose_name': 'person',
                'verbose_name_plural': 'people',
                'ordering': ['full_name', 'pk'],
            },
        ),
        migrations.CreateModel(
            name='Customer',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('revision', models.PositiveIntegerField(default=0)),
                ('name', models.CharField(max_length=200, unique=True, verbose_name='name')),
                ('address', models.TextField(help_text='As it should appear on certificates.', max_length=500, verbose_name='address')),
                ('contact', models.CharField(blank=True, max_length=200, verbose_name='contact person')),
                ('email', models.EmailField(blank=True, max_length=254, verbose_name='email')),
                ('language', models.CharField(blank=True, choices=[('en', 'English'), ('es', 'Español')], help_text="None: the laboratory's.", max_length=5, verbose_name='language of certificates')),
                ('decimal_mark', models.CharField(blank=True, choices=[('.', 'Point: 0.5'), (',', 'Comma: 0,5')], help_text="None: the laboratory's.", max_length=1, verbose_name='decimal mark on certificates')),
            ],
            options={
                'verbose_name': 'customer',
                'verbose_name_plural': 'customers',
                'ordering': ['name'],
            },
        ),
        migrations.CreateModel(
            name='StoredFile',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('name', models.CharField(max_length=255)),
                ('sha256', models.CharField(db_index=True, max_length=64)),
                ('size_bytes', models.BigIntegerField()),
                ('stored_at', models.DateTimeField(auto_now_add=True)),
            ],
            options={
                'abstract': False,
            },
        ),
        migrations.CreateModel(
            name='ApiToken',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('name', models.CharField(help_text='The program or instrument that will use it.', max_length=100, verbose_name='name')),
                ('scope', models.CharField(choices=[('read', 'Read'), ('push', 'Read and push readings'), ('full', 'Full')], default='push', help_text='A token never does more than its person may.', max_length=10, verbose_name='scope')),
                ('sha256', models.CharField(editable=False, max_length=64, unique=True)),
                ('created_at', models.DateTimeField(auto_now_add=True, verbose_name='made')),
                ('revoked_at', models.DateTimeField(editable=False, null=True, verbose_name='revoked')),
                ('user', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='tokens', to=settings.AUTH_USER_MODEL, verbose_name='acts as')),
            ],
            options={
                'verbose_name': 'API token',
                'ordering': ['-pk'],
            },
        ),
        migrations.AddField(
            model_name='user',
            name='customers',
            field=models.ManyToManyField(blank=True, help_text='Only for the customer role.', related_name='people', to='labsite.customer', verbose_name='acts for'),
        ),
        migrations.CreateModel(
            name='KeptMapping',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('kind', models.CharField(max_length=40)),
                ('signature', models.CharField(max_length=64)),
                ('mapping', models.JSONField()),
            ],
            options={
                'constraints': [models.UniqueConstraint(fields=('kind', 'signature'), name='one_mapping_per_layout')],
            },
        ),
        migrations.CreateModel(
            name='Laboratory',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('revision', models.PositiveIntegerField(default=0)),
                ('name', models.CharField(max_length=200, verbose_name='name')),
                ('address', models.TextField(help_text='Certificates give it as the place of calibration.', max_length=500, verbose_name='address')),
                ('country', models.CharField(blank=True, choices=labsite.models.laboratory.countries, help_text='Digital certificates name it. Left empty, it is that of the time zone.', max_length=2, verbose_name='country')),
                ('contact', models.CharField(blank=True, help_text='Telephone, e-mail or web address.', max_length=200, verbose_name='contact')),
                ('accreditation', models.CharField(blank=True, help_text='Printed under the name: the accrediting body and your number.', max_length=300, verbose_name='accreditation')),
                ('time_zone', models.CharField(choices=labsite.models.laboratory.time_zones, default='UTC', help_text='It decides the day of a measurement.', max_length=64, verbose_name='time zone')),
                ('number_pattern', models.CharField(default='TP-{year}-{number:04}', help_text='{number:04} counts 0001, 0002 and so on. With {year}, the count starts again each year.', max_length=60, validators=[labsite.models.laboratory.valid_number_pattern], verbose_name='certificate numbers')),
                ('decimal_mark', models.CharField(choices=[('.', 'Point: 0.5'), (',', 'Comma: 0,5')], default='.', max_length=1, verbose_name='decimal mark on certificates')),
                ('independent_approval', models.BooleanField(default=True, help_text='Whoever recorded or submitted a job cannot approve it. Turn this off only if you work alone.', verbose_name='a second person must approve')),
                ('language', models.CharField(choices=[('en', 'English'), ('es', 'Español')], default='en', help_text='Of pages and certificates, unless a person or a customer has chosen another.', max_length=5, verbose_name='language')),
                ('managers_need_second_factor', models.BooleanField(default=False, help_text='They then sign in with a code from an authenticator app as well as their password.', verbose_name='managers must use a second factor')),
                ('site_url', models.CharField(blank=True, help_text='As customers reach it, such as https://lab.example.org. QR codes and mailed links lead there.', max_length=100, validators=[labsite.models.laboratory.valid_site], verbose_name='address of this site')),
                ('digest_every', models.CharField(choices=[('week', 'Every Monday'), ('day', 'Every day'), ('never', 'Never')], default='week', max_length=10, verbose_name='mail staff what is due')),
                ('key_fingerprint', models.CharField(blank=True, editable=False, max_length=64, verbose_name='signing key')),
                ('is_demo', models.BooleanField(default=False, editable=False, verbose_name='is demo')),
                ('logo', models.ForeignKey(blank=True, null=True, on_delete=django.db.models.deletion.PROTECT, related_name='+', to='labsite.storedfile', verbose_name='logo')),
            ],
            options={
                'verbose_name': 'laboratory',
                'verbose_name_plural': 'laboratories',
            },
        ),
        migrations.CreateModel(
            name='Work',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('handler', models.CharField(max_length=200)),
                ('subject_id', models.BigIntegerField()),
                ('state', models.CharField(choices=[('pending', 'Pending'), ('running', 'Running'), ('done', 'Done'), ('failed', 'Failed')], default='pending', max_length=10)),
                ('attempts', models.PositiveIntegerField(default=0)),
                ('claimable_at', models.DateTimeField()),
                ('percent_done', models.PositiveSmallIntegerField(default=0)),
                ('error', models.TextField(blank=True)),
                ('queued_at', models.DateTimeField(auto_now_add=True)),
            ],
            options={
                'indexes': [models.Index(fields=['state', 'claimable_at'], name='labsite_wor_state_7c813e_idx'), models.Index(fields=['handler', 'subject_id'], name='labsite_wor_handler_c84bae_idx')],
            },
        ),
        migrations.CreateModel(
            name='AuditEntry',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('at', models.DateTimeField(default=django.utils.timezone.now, verbose_name='when')),
                ('actor_name', models.CharField(max_length=200, verbose_name='who')),
                ('action', models.CharField(max_length=200)),
                ('record_type', models.CharField(max_length=100)),
                ('record_id', models.BigIntegerField()),
                ('record_label', models.TextField(verbose_name='record')),
                ('subject_type', models.CharField(max_length=100)),
                ('subject_id', models.BigIntegerField()),
                ('before', models.JSONField(default=dict)),
                ('after', models.JSONField(default=dict)),
                ('reason', models.TextField(blank=True)),
                ('actor', models.ForeignKey(null=True, on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL)),
            ],
            options={
                'verbose_name': 'audit entry',
                'verbose_name_plural': 'audit entries',
                'ordering': ['-pk'],
                'indexes': [models.Index(fields=['subject_type', 'subject_id', '-id'], name='labsite_aud_subject_302e0e_idx')],
            },
        ),
        migrations.CreateModel(
            name='Import',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('kind', models.CharField(max_length=40)),
                ('place', models.CharField(blank=True, max_length=100)),
                ('into', models.TextField(blank=True)),
                ('destination', models.CharField(max_length=200)),
                ('sha256', models.CharField(db_index=True, max_length=64, verbose_name='SHA-256')),
                ('repeat', models.PositiveIntegerField(default=0)),
                ('imported_at', models.DateTimeField(auto_now_add=True, verbose_name='imported at')),
                ('answers', models.JSONField(default=dict, verbose_name='answers')),
                ('mapping', models.JSONField(default=dict)),
                ('notes', models.JSONField(default=list)),
                ('summary', models.TextField()),
                ('wording', models.JSONField(default=dict)),
                ('author', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL, verbose_name='imported by')),
                ('file', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='+', to='labsite.storedfile')),
            ],
            options={
                'verbose_name': 'import',
                'ordering': ['-pk'],
                'constraints': [models.UniqueConstraint(fields=('kind', 'place', 'sha256', 'repeat'), name='one_import_at_once')],
            },
        ),
    ]
